#!/usr/bin/env bash
# manual.sh PROGRAM OUTPUT: writes the compressed manual page, from the program's own help.
set -euo pipefail
program=$1

describe_command() {
    printf '.SS %s\n' "$1"
    # The first sed joins an option to a description that stands on the next line.
    "$program" "$1" --help | sed -Ez 's/\n {20,}/ /g' | sed -E '
        s/\\/\\e/g; s/^[.'\'']/\\\&&/
        1s/^[^:]*: (.)(.*)/\U\1\E\2./
        s/^Usage: (.*)/.B \1/
        s/^Options:$/.PD 0/
        s/^  (--[a-z-]+)( [A-Z][^ ]*| [a-z]+\|[a-z|]+)? +(.*)/.TP 22\n\\fB\1\\fI\2\\fR\n\3/
        s/^  ([a-z-]+)  +(.*)/.TP 22\n\\fB\1\\fR\n\2/
        s/--/\\-\\-/g; s/^$/.PP/'
    printf '.PD\n'
}

{
    printf '.TH WARDROP-TRACK 1 "" "%s" "User Commands"\n' "$("$program" --version)"
    cat <<'ROFF'
.SH NAME
wardrop-track \- follow a road network's Wardrop equilibrium as demand changes
.SH SYNOPSIS
.B wardrop-track
.RI [ COMMAND ] " ARGUMENT" "... [" OPTION ...]
.SH DESCRIPTION
Finds the flows at which no driver can gain by changing route, follows them through the day,
compares scenarios and forecasts from counts.
Without a command, it runs
.BR track .
.PP
A NETWORK is an OpenStreetMap extract, a GIS layer of links, a GMNS folder, or a GraphML or TNTP file.
A SCENARIO is an INI file.
An option overrides the scenario, which overrides the network file.
.SH COMMANDS
ROFF
    for command in $("$program" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p'); do
        describe_command "$command"
    done
    cat <<'ROFF'
.SH EXIT STATUS
0 done; 2 bad usage or input; 3 gap not reached (results are written and marked); 1 anything else.
.SH EXAMPLES
.nf
wardrop-track /usr/share/wardrop-track/networks/brussels.graphml
wardrop-track solve city.graphml \-\-demand trips.csv \-\-gap 1e-12
.fi
.SH SEE ALSO
The manual in /usr/share/doc/wardrop-track/docs.
ROFF
} | gzip -9n >"$2"
