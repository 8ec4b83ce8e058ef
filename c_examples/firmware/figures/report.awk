# Reads the readings, then limits.txt. Prints each figure's worst reading beside its limit, and
# fails if one is missing or passes its limit.

FNR == NR {
    # "optimum SET VALUE" and "objective FIGURE SET VALUE" come in the order of the set's problems.
    if ($1 == "optimum") optimum[$2, ++optima[$2]] = $3
    else if ($1 == "objective") { objective[$2, ++objectives[$2]] = $4; set[$2] = $3 }
    else if (!($1 in figure) || $2 > figure[$1]) figure[$1] = $2
    next
}

FNR == 1 {
    for (name in set) {
        count = objectives[name]
        if (count != optima[set[name]]) continue
        for (problem = 1; problem <= count; problem++) {
            gap = 100 * (objective[name, problem] / optimum[set[name], problem] - 1)
            figure[name] += (gap < 0 ? -gap : gap) / count
        }
    }
    format = "%-34s %10s %10s  %-13s %s\n"
    printf format, "figure", "measured", "limit", "unit", "verdict"
}

!/^#/ {
    if (!($1 in figure)) verdict = "FAILED: not measured"
    else verdict = figure[$1] > $3 ? "FAILED" : "ok"
    failed += verdict ~ /^FAILED/
    printf format, $1, sprintf($2 == "percent" ? "%.3f" : "%d", figure[$1]), $3, $2, verdict
}

END { exit failed > 0 }
