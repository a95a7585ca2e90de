# Bash completion for resfront. Commands, options and model names come from the program itself.
_resfront() {
  local current=${COMP_WORDS[COMP_CWORD]} program=${COMP_WORDS[0]} words
  if ((COMP_CWORD == 1)); then
    words="$("$program" --help 2> /dev/null | awk '/^  [a-z]+  / {print $1}') --help --version"
  elif [[ $current == -* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" --help 2> /dev/null | grep -o -- '--[a-z][a-z-]*')
  elif ((COMP_CWORD == 2)); then
    words=$("$program" models 2> /dev/null | awk '{print $1}')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
  ((COMP_CWORD != 2)) || mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
}
complete -o default -o filenames -F _resfront resfront
