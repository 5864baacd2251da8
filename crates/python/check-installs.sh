#!/usr/bin/env bash
# Installs the package from a built wheel, from the sdist, and from Git (the last commit), each time
# into a new environment outside the checkout, and runs the main job there.
#
#     check-installs.sh [CARGO_PROFILE]     release by default; dev is quicker
set -euo pipefail

package=$(cd "$(dirname "$0")" && pwd)
root=$(git -C "$package" rev-parse --show-toplevel)
profile=${1:-release}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}/python-installs
export MATURIN_PEP517_ARGS="--profile $profile"
unset PYTHONPATH
cp "$root"/docs/examples/{town.csv,pharmacies.txt} "$scratch"
cd "$scratch"

# Other people's crates are built once. Ours are cleaned, or Cargo would take one copy's build for
# another's.
start_afresh() {
    python3 -m venv --clear env
    cargo clean --quiet --manifest-path "$root/Cargo.toml" --workspace --profile "$profile"
}

install_and_run() {
    start_afresh
    env/bin/pip install --quiet --no-cache-dir "$2"
    env/bin/python - <<'PYTHON'
from importlib.resources import files

import knear

assert all((files(knear) / name).is_file() for name in ("py.typed", "_native.pyi"))
graph = knear.Graph.from_edges([1, 2], [2, 3], [4, 5])
assert knear.nearest(graph, 2, [2, 3]).distances[0].tolist() == [4, 9]
result = knear.nearest("town.csv", 2, "pharmacies.txt")
assert set(result.neighbor_ids[result.indices[result.indices >= 0]]) == set(
    open("pharmacies.txt").read().splitlines()
)
PYTHON
    echo "ok: installed from $1"
}

start_afresh
env/bin/pip install --quiet 'maturin>=1.9.4,<2'
(cd "$package" && CARGO_TERM_QUIET=true "$scratch/env/bin/maturin" sdist --out "$scratch")
env/bin/pip wheel --quiet --no-deps --wheel-dir . "$package"

install_and_run "the wheel" knear-*-abi3-*.whl
install_and_run "the sdist" knear-*.tar.gz
install_and_run Git "git+file://$root@$(git -C "$root" rev-parse HEAD)#subdirectory=crates/python"
