# shellcheck shell=bash
_treeorder() {
    mapfile -t COMPREPLY < <("${COMP_WORDS[0]}" complete-word -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _treeorder treeorder
