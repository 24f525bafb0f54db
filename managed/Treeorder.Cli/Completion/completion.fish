function __treeorder_words
    set -l before (commandline -opc)
    set -l current (commandline -ct)
    $before[1] complete-word -- $before[2..] "$current" 2>/dev/null
end
complete -c treeorder -n 'count (__treeorder_words) >/dev/null' -f -a '(__treeorder_words)'
