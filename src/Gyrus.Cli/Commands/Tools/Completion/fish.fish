# Install with:  gyrus completion fish > ~/.config/fish/completions/gyrus.fish
function __gyrus_complete
    set -l line (commandline --current-process --cut-at-cursor | string join ' ')
    set -l suggestions (gyrus completion fish --line "$line" 2> /dev/null)
    if set -q suggestions[1]
        printf '%s\n' $suggestions
    else
        __fish_complete_path (commandline --current-token --cut-at-cursor)
    end
end
complete --command gyrus --no-files --arguments '(__gyrus_complete)'
