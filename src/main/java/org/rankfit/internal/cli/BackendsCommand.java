package org.rankfit.internal.cli;

import java.io.IOException;
import java.util.List;
import org.rankfit.device.Availability;
import org.rankfit.device.Backend;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "backends", description = "Show which backends work here, on which device, and why the rest do not.")
final class BackendsCommand implements Subcommand {
    @Option(
            names = "--check",
            description = "Also compare each usable backend with ejml on small problems, on every GPU.")
    boolean check;

    @Option(
            names = "--speed",
            description = "Check, and then time tlse's trials at three sizes on the GPUs and on the CPU.")
    boolean speed;

    @Override
    public void run(Terminal terminal) throws IOException {
        List<Availability> survey = Backend.survey();
        TextTable table = new TextTable("backend", "usable", "device, or the reason why not");
        for (Availability backend : survey) {
            table.row(backend.name(), backend.usable() ? "yes" : "no", backend.detail());
            backend.notes().forEach(note -> table.row("", "", note));
        }
        table.print(terminal);
        List<String> usable = survey.stream()
                .filter(Availability::usable)
                .map(Availability::name)
                .toList();
        String host = usable.contains("cpu") ? "cpu" : "ejml";
        String choice =
                usable.contains("cuda") ? "cuda for a job that should end sooner there, and otherwise " + host : host;
        String preset = BackendOptions.defaultName();
        terminal.println("\nauto chooses " + choice + "."
                + (preset.equals("auto") ? "" : " RANKFIT_BACKEND makes " + preset + " the default."));
        if (check || speed) {
            BackendsCheck.run(survey, preset, terminal);
        }
        if (speed) {
            BackendsSpeed.USUAL.run(usable.contains("cuda") ? List.of("cuda", host) : List.of(host), terminal);
        }
    }
}
