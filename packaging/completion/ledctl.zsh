#compdef ledctl aipledctl
# Completion for ledctl. Verbs and flags are read from --help, and display names from the daemon.

_ledctl_displays() {
  (( ${whole_line[(I)--host*]} )) && return 1
  local -a rows=(${(f)"$(timeout 2 $program ${(M)whole_line:#--user} list 2>/dev/null)"})
  local -a names=(${${rows[2,-1]}%% *}) expl
  _wanted displays expl display compadd -a names
}

# Sets $action to what completes the value that --help calls $1.
_ledctl_action() {
  case $1 in
    DISPLAY) action=_ledctl_displays ;;
    STATE) action='(on off blink)' ;;
    FILE) action=_files ;;
    *\|*) action="(${1//\|/ })" ;;
    *) action=' ' ;;
  esac
}

# Completes what follows the verb whose words are the arguments.
_ledctl_after() {
  local curcontext=$curcontext help=$($program "$@" --help 2>/dev/null) heading entry action state
  local -a specs verbs line match mbegin mend
  local -A opt_args
  for entry in ${(f)help}; do
    if [[ $entry == [A-Z]*: ]]; then
      heading=$entry
    elif [[ $entry == (#b)\ ##(-?,|)(--[a-z-]##)(\ [^ ]##|)\ #(*) ]]; then
      local flag=$match[2] value=${match[3]# } summary=${match[4]//(#m)[][]/\\$MATCH}
      [[ $flag == --event ]] && flag=\*$flag
      _ledctl_action "$value"
      specs+=("$flag${value:+=}[$summary]${value:+:$value:$action}")
    elif [[ $entry == (#b)\ \ ([^ ]##)\ ##(*) && $heading == Verbs: ]]; then
      verbs+=("$match[1]:$match[2]")
    elif [[ $entry == (#b)\ \ ([^ ]##)\ (\ #...|)* && $heading == Arguments: ]]; then
      _ledctl_action $match[1]
      specs+=("${match[2]:+*}:$match[1]:$action")
    fi
  done

  (( $#verbs )) && specs=(-A '-*' $specs ':verb:->verb' '*:: :->rest')
  _arguments -C $specs && return
  case $state in
    verb) _describe verb verbs ;;
    rest) _ledctl_after "$@" $words[1] ;;
    *) return 1 ;;
  esac
}

local program=$words[1] MATCH MBEGIN MEND
local -a whole_line=($words)
_ledctl_after
