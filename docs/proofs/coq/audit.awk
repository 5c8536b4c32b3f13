# Reads the Coq files, and writes one that holds each claim of Spec.v to the theorem of its name and
# then prints the assumptions of everything that the files state or declare.
FNR == 1 {
    file = FILENAME
    sub(/\.v$/, "", file)
    in_claims = 0
    print "From WQ Require Import " file "."
}

/^Module Claim\./ { in_claims = 1 }

in_claims && $1 == "Definition" {
    claims++
    everything = everything "  let _ := (@" $2 " : forall R, Spec.Claim." $2 " R) in\n"
}

$1 ~ /^(Lemma|Theorem|Corollary|Fact|Remark|Proposition|Example|Axiom|Parameter|Conjecture)$/ {
    name = $2
    sub(/[^A-Za-z0-9_'].*/, "", name)
    everything = everything "  let _ := @" file "." name " in\n"
}

END {
    if (!claims) {
        print "audit.awk found no claim in Spec.v" > "/dev/stderr"
        exit 1
    }
    print "Definition everything :=\n" everything "  tt."
    print "Print Assumptions everything."
}
