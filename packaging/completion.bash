# shellcheck shell=bash
# Bash completion for wardrop-track. Commands and options come from the program's own help.

_wardrop_track() {
    local program=${1/#\~/$HOME} word=$2 previous=$3 commands command=track choices=""
    commands=$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z]\+\) .*/\1/p')
    if ((COMP_CWORD > 1)) && grep -qxF -- "${COMP_WORDS[1]}" <<<"$commands"; then
        command=${COMP_WORDS[1]}
    fi
    case $previous in
    --method)
        choices="gradient-feedback parameter-feedback gradient-flow prediction-correction hold all"
        ;;
    --reference) choices="auto glpk none" ;;
    --solver) choices="native glpk" ;;
    --objective) choices="user system" ;;
    --skims) choices="csv omx" ;;
    --length-unit) choices="km m mi ft" ;;
    experiment) choices="quadratic nonlinear linearized fidelity discrete traffic all" ;;
    esac
    if [[ $word == -* ]]; then
        choices=$("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(--[a-z-]\+\).*/\1/p')
    elif ((COMP_CWORD == 1)); then
        choices=$commands
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

# Where nothing else matches, file names are offered.
complete -o default -F _wardrop_track wardrop-track
