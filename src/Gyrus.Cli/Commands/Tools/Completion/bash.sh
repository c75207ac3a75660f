# Add to ~/.bashrc:  eval "$(gyrus completion bash)"
_gyrus() {
    local word
    COMPREPLY=()
    while IFS=$'\t' read -r word _; do
        COMPREPLY+=("$word")
    done < <(gyrus completion bash --line "${COMP_LINE:0:COMP_POINT}" 2> /dev/null)
}
complete -o default -F _gyrus gyrus
