//! `FILE:LAYER`.

use std::path::Path;

/// The file and the layer that `path` names. A file that has the whole name counts first.
pub(crate) fn split_layer(path: &Path) -> (&Path, Option<&str>) {
    let Some(text) = path.to_str().filter(|_| !path.exists()) else { return (path, None) };
    let mut splits =
        text.match_indices(':').map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
    splits
        .find(|(file, _)| file.is_file())
        .map_or((path, None), |(file, layer)| (file, Some(layer)))
}

/// What messages call `path`.
pub(crate) fn shown_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}
