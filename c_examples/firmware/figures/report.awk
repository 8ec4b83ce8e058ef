# Reads the readings, then limits.txt. Prints each figure's worst reading beside its target, and
# fails if one is missing or passes its limit.

FNR == NR {
    if ($1 == "optimum") optimum[++optima] = $2
    else if ($1 == "objective") objective[++objectives] = $2
    else if (!($1 in figure) || $2 > figure[$1]) figure[$1] = $2
    next
}

FNR == 1 {
    for (problem = 1; problem <= optima; problem++) {
        gap = 100 * (objective[problem] / optimum[problem] - 1)
        gaps += gap < 0 ? -gap : gap
    }
    if (optima > 0 && optima == objectives) figure["mean-gap"] = gaps / optima
    format = "%-30s %10s %10s  %-13s %s\n"
    printf format, "figure", "measured", "target", "unit", "verdict"
}

!/^#/ {
    if (!($1 in figure)) verdict = "FAILED: not measured"
    else if (figure[$1] > $4) verdict = "FAILED: the limit is " $4
    else verdict = figure[$1] > $3 ? "missed" : "met"
    failed += verdict ~ /^FAILED/
    printf format, $1, sprintf($2 == "percent" ? "%.3f" : "%d", figure[$1]), $3, $2, verdict
}

END { exit failed > 0 }
