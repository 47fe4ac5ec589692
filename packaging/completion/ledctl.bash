# shellcheck shell=bash
# Completion for ledctl. Verbs and flags are read from --help, and display names from the daemon.

# _ledctl_section HEADING: the first word of each entry under it in $help.
_ledctl_section() {
    sed -n "/^$1:/,/^\$/s/^  \([^ ]*\) .*/\1/p" <<<"$help"
}

_ledctl() {
    local program=$1 current=${COMP_WORDS[COMP_CWORD]} help word wanted='' choices=''
    local verb=() bus=() arguments=() given=0 remote=false
    help=$("$program" --help 2>/dev/null)

    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -n $wanted ]]; then
            # Bash splits a word at these, as in --layer=alert or pi@host.
            [[ $word == [=@:] ]] || wanted=''
        elif [[ $word == [=@:] ]]; then
            wanted=REST
        elif [[ $word == --* ]]; then
            [[ $word == --user ]] && bus=(--user)
            [[ $word == --host ]] && remote=true
            wanted=$(awk -v flag="$word" 'index($0, "  " flag " " $2) == 1 { print $2 }' <<<"$help")
        elif [[ -n $(_ledctl_section Verbs) ]]; then
            verb+=("$word")
            help=$("$program" "${verb[@]}" --help 2>/dev/null)
        else
            given=$((given + 1))
        fi
    done
    [[ $current == = ]] && current=''

    if [[ -z $wanted && $current == -* ]]; then
        choices=$(sed -n 's/^ *\(-.,\)\? *\(--[a-z-]*\).*/\2/p' <<<"$help")
    elif [[ -z $wanted ]]; then
        choices=$(_ledctl_section Verbs)
        mapfile -t arguments < <(_ledctl_section Arguments)
        [[ $help == *'[DISPLAY...]'* ]] && given=0
        wanted=${arguments[given]:-}
    fi

    case $wanted in
    DISPLAY) $remote || choices=$(timeout 2 "$program" "${bus[@]}" list 2>/dev/null | sed '1d; s/ .*//') ;;
    STATE) choices='on off blink' ;;
    FILE) compopt -o default ;;
    *'|'*) choices=${wanted//|/ } ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -F _ledctl ledctl aipledctl
