package org.rankfit.internal.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** A command's help: an example, the usage, and then its options in groups. */
final class HelpPage {
    private static final int WIDTH = 100;
    private static final int WIDEST_OPTION = 28;

    private record Group(String heading, List<String> flags) {
        Group(String heading, String flags) {
            this(heading, List.of(flags.split(" ", -1)));
        }
    }

    /** Those of a command's options that are in no other group. */
    private static final Group OWN = new Group("Options", List.of());

    private static final List<Group> GROUPS = List.of(
            new Group(
                    "Data",
                    "--x --y --data --targets --features --weights --states --inputs --state-columns --input-columns"),
            OWN,
            new Group("Dynamics", "--lags --input-lags --feedthrough --order --max-lags --stable --sample-time"),
            new Group(
                    "Estimate",
                    "--estimator --rank --threshold --penalty --sigma --delta --no-intercept --standardize"),
            new Group(
                    "Output",
                    "--out --json --report --plot --plot-spectrum --coefficients --loadings --eigenvalues --modes"
                            + " --export --per-trial --overwrite"),
            new Group(
                    "What a table means",
                    "--time --date-order --ignore-gaps --id --categorical --missing --drop-missing"),
            new Group(
                    "How a table is read", "--sheet --delimiter --decimal --encoding --header --no-header --skip-rows"),
            new Group("General", "--backend --threads --version --help"));

    private HelpPage() {}

    /** Gives the command its --help. {@code example} is a command line without the program's name. */
    static CommandLine addTo(CommandLine command, String example) {
        command.getCommandSpec()
                .addOption(OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Show this help.")
                        .build())
                .usageMessage()
                .width(WIDTH)
                .longOptionsMaxWidth(WIDEST_OPTION)
                .abbreviateSynopsis(true)
                .headerHeading("Example: rankfit " + example + "%n%n")
                .descriptionHeading("%n")
                .parameterListHeading("%n");
        return command;
    }

    static String of(CommandLine command) {
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpPage::options);
        // Only the help changes: it shows "--rank K", and "--rank=K" is parsed as well.
        return command.setSeparator(" ")
                .getUsageMessage(Help.Ansi.OFF)
                .stripTrailing()
                .replace("\r", "");
    }

    private static String options(Help help) {
        Map<Group, List<OptionSpec>> grouped =
                help.commandSpec().options().stream().collect(Collectors.groupingBy(HelpPage::group));
        StringBuilder text = new StringBuilder();
        for (Group group : GROUPS) {
            List<OptionSpec> options = grouped.get(group);
            if (options != null) {
                text.append("\n" + group.heading + ":\n")
                        .append(help.optionListExcludingGroups(
                                options,
                                help.createDefaultLayout(),
                                (a, b) -> group.flags.indexOf(a.longestName()) - group.flags.indexOf(b.longestName()),
                                help.parameterLabelRenderer()));
            }
        }
        return text.toString();
    }

    private static Group group(OptionSpec option) {
        return GROUPS.stream()
                .filter(group -> group.flags.stream().anyMatch(List.of(option.names())::contains))
                .findFirst()
                .orElse(OWN);
    }
}
