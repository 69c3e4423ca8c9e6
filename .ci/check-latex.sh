#!/usr/bin/env bash
# Compiles every LaTeX table with every PDF figure, and fails if one does not fit an article's page.
set -euo pipefail

project=$(cd "$(dirname "$0")/.." && pwd)
feederlab=${FEEDERLAB:?name the binary}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cp -R "$project/results/reference" results
{
    "$feederlab" reproduce all
    "$feederlab" compare results/sweep
    "$feederlab" run "$project/crates/harness/tests/fixtures/awkward-names.toml"
} >/dev/null
tables=(results/*/tables/*.tex)
figures=(results/*/figures/*.pdf)
{
    printf '%s\n' '\documentclass{article}' '\usepackage{booktabs,graphicx}' '\begin{document}'
    printf '\\input{%s}\\clearpage\n' "${tables[@]}"
    printf '\\noindent\\includegraphics[width=\\linewidth]{%s}\\clearpage\n' "${figures[@]}"
    printf '%s\n' '\end{document}'
} >all.tex
if ! pdflatex -interaction=nonstopmode -halt-on-error all.tex >/dev/null; then
    tail -n 30 all.log >&2
    exit 1
fi
if grep -a -B3 -E 'Overfull|Float too large|Missing character' all.log >&2; then
    exit 1
fi
echo "${#tables[@]} tables and ${#figures[@]} figures compile, and fit the page."
