package org.rankfit.internal.foreign;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;

/** Chooses among the sheets or variables of one file. */
final class Members {
    private Members() {}

    /** The variable of this name, which is needed only if there are several. */
    static String variable(@Nullable String name, List<String> variables) {
        if (variables.isEmpty()) {
            throw new Refusal("the file holds no array of numbers");
        }
        if (name == null && variables.size() > 1) {
            throw new Refusal("the file holds " + Words.list(variables)
                    + "; choose one by adding its name to the file's, as in FILE:" + variables.get(0));
        }
        return name == null ? variables.get(0) : named("variable", name, variables);
    }

    /** Case counts only where two members differ in nothing else. */
    static String named(String kind, String name, List<String> members) {
        List<String> matches = members.contains(name)
                ? List.of(name)
                : members.stream()
                        .filter(member -> member.strip().equalsIgnoreCase(name.strip()))
                        .toList();
        if (matches.size() != 1) {
            throw new Refusal("there is no " + kind + " " + Words.quote(name) + "; choose from " + Words.list(members));
        }
        return matches.get(0);
    }
}
