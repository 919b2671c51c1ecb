#!/bin/sh
# storm --prism model.pm --prop 'P=? [ G F x=1 ]' --ltl2datool examples/storm.sh
# Storm passes the formula in prefix notation and the file for the automaton.
exec ldl2dpa --syntax lbt --to dra --complete --state-based --no-aliases --format hoa -f "$1" -o "$2"
