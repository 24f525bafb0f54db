#compdef treeorder
_treeorder() {
    local -a found
    found=(${(f)"$(${words[1]} complete-word -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
    if (( ${#found} )); then
        compadd -a found
    else
        _files
    fi
}
# Loaded from fpath, this file is the completion function; sourced, it must register one.
if [[ ${funcstack[1]} == _treeorder ]]; then
    _treeorder
else
    compdef _treeorder treeorder
fi
