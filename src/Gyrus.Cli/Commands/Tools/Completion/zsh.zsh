#compdef gyrus
# Add to ~/.zshrc, after compinit:  eval "$(gyrus completion zsh)"
_gyrus() {
    local word meaning
    local -a suggestions
    gyrus completion zsh --line "${words[1,CURRENT-1]} $PREFIX" 2> /dev/null | while IFS=$'\t' read -r word meaning; do
        suggestions+=("$word${meaning:+:$meaning}")
    done
    _describe gyrus suggestions || _files
}

# Saved as _gyrus in a folder of $fpath, this file is itself called to complete.
if [[ $funcstack[1] == _gyrus ]]; then _gyrus; else compdef _gyrus gyrus; fi
