// Reads what src/map/html/column.rs wrote.

import { byId } from "./data.js";

const codeBits = new Int32Array(1);
const codeFloat = new Float32Array(codeBits.buffer);

export class Column {
  /** Takes the column out of the document, which frees its text. An empty one is not there. */
  constructor(id) {
    const element = byId(id);
    this.bytes = fromBase64(element?.textContent ?? "");
    this.at = 0;
    element?.remove();
  }

  number() {
    let byte = this.bytes[this.at++];
    let number = byte & 0x7f;
    for (let shift = 7; byte & 0x80; shift += 7) {
      byte = this.bytes[this.at++];
      number |= (byte & 0x7f) << shift;
    }
    return number;
  }

  /** The number that follows `last`. Both wrap around at 32 bits. */
  after(last) {
    const number = this.number();
    return (last + ((number >>> 1) ^ -(number & 1))) | 0;
  }

  /** The bytes of the text that follows the bytes `last`. */
  textAfter(last) {
    const shared = this.number();
    const rest = this.number();
    const text = new Uint8Array(shared + rest);
    text.set(last.subarray(0, shared));
    text.set(this.bytes.subarray(this.at, this.at + rest), shared);
    this.at += rest;
    return text;
  }

  skipText() {
    this.number();
    const rest = this.number();
    this.at += rest;
  }
}

/** Cells count steps from 2^31. Starting from this makes them count from the centre. */
export const FIRST_CELL = -(2 ** 31);

export function floatOfCode(code) {
  codeBits[0] = code;
  return codeFloat[0];
}

function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < letters.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}
