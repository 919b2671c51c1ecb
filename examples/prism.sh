#!/bin/sh
# prism model.pm -pf 'P=? [ G F x=1 ]' -ltl2datool examples/prism.sh -ltl2dasyntax spot
# PRISM passes the file of the formula and the file for the automaton.
exec ldl2dpa --to dra --complete --state-based --no-aliases --format hoa -F "$1" -o "$2"
