#!/bin/sh
# storm --prism model.pm --prop 'P=? [ G F x=1 ]' --ltl2datool examples/storm.sh
# Storm passes the formula in prefix notation and the file for the automaton.
printf '%s\n' "$1" | awk '{
    for (i = NF; i > 0; i--) {
        if ($i ~ /^[&|UVRWM]$/) { n--; stack[n] = "(" stack[n + 1] " " $i " " stack[n] ")" }
        else if ($i ~ /^[!XFG]$/) stack[n] = "(" $i " " stack[n] ")"
        else stack[++n] = $i == "t" ? "true" : $i == "f" ? "false" : $i
    }
    # More than one formula is left only if an operator was unknown, and is then refused.
    for (; n > 0; n--) printf "%s ", stack[n]
}' | ldl2dpa --to dra --complete --state-based --no-aliases --format hoa -o "$2"
