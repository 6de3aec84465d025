# shellcheck shell=bash
# Completion for muli, in bash, and in zsh after `autoload bashcompinit && bashcompinit`. It reads `muli --help`.
_muli() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words word
  if ((COMP_CWORD == 1)); then
    words="$("${COMP_WORDS[0]}" --help | sed -n 's/^  muli \([a-z]\+\).*/\1/p') --help --version"
  elif [[ $current == -* ]]; then
    words=$("${COMP_WORDS[0]}" "${COMP_WORDS[1]}" --help 2>/dev/null </dev/null | sed -n 's/^  \(-[a-z]*, \)\?\(--[a-z-]*\).*/\2/p')
  else
    words=$("${COMP_WORDS[0]}" --help | awk -v flag="$previous" '$1 == flag && $2 ~ /\|/ { gsub(/\|/, " ", $2); print $2 }')
  fi
  COMPREPLY=()
  for word in $words; do
    if [[ $word == "$current"* ]]; then COMPREPLY+=("$word"); fi
  done
}
complete -o default -F _muli muli
