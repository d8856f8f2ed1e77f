# Bash completion for takt. It reads the commands and options from --help.
# shellcheck shell=bash

_takt() {
  local current=${COMP_WORDS[COMP_CWORD]} command=() pattern
  ((COMP_CWORD < 2)) || command=("${COMP_WORDS[1]}")
  if [[ ${command[0]:-} =~ ^(order|machine|user|controller|journal)$ ]] && ((COMP_CWORD > 2)); then
    command+=("${COMP_WORDS[2]}")
  fi

  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --release) pattern='/^Release rules/,/^$/s/^  \([^ ]*\).*/\1/p' ;;
    --routing) pattern='/^Routing rules/,/^$/s/^  \([^ ]*\).*/\1/p' ;;
    --method) pattern='/^Methods/,/^$/s/^  \([^ ]*\).*/\1/p' ;;
    --dispatch) pattern='/^Dispatch rules/,/^$/s/^  \([^ ]*\).*/\1/p' ;;
    --trace-format) pattern='/^  --trace-format/c jsonl perfetto' ;;
    --hidden-rows) pattern='/^  --hidden-rows/c keep skip' ;;
    --priority-order) pattern='/^  --priority-order/c lowest-first highest-first' ;;
    --duration-unit) pattern='/^  --duration-unit/c second minute hour day' ;;
    --date-order) pattern='/^  --date-order/c day-first month-first' ;;
    --layout) pattern='/^  --layout/c job-shop flow-shop flow-shop-by-job open-shop' ;;
    --objective) pattern='/^  --objective .*makespan (the default)/c makespan tardiness cost' ;;
    --decimal) pattern='/^  --decimal/c point comma' ;;
    *) pattern='/^Subcommands/,/^$/s/^  \([a-z][a-z]*\).*/\1/p' ;;
  esac
  [[ $current != -* ]] || pattern='s/^  \(-.,\)\?\(--[a-z-]*\).*/\2/p'
  local words
  words=$("${COMP_WORDS[0]}" "${command[@]}" --help 2>/dev/null | sed -n "$pattern")
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _takt takt
