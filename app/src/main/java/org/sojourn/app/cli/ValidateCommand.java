package org.sojourn.app.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.sojourn.feeds.file.Intake;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The data-quality report of some files, with nothing sent or fitted. */
@Command(name = "validate", description = "Report on the quality of files, without sending them.")
final class ValidateCommand implements Callable<Integer> {
    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private final FeedOptions feed = new FeedOptions();

    @Mixin
    private final LinkOptions link = new LinkOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        boolean lenient = feed.skipBadRows;
        feed.skipBadRows = true;
        LocalFeed files = LocalFeed.read(feed, link, terminal, false, (person, outcome) -> {});
        Intake intake = files.intake();
        var report = new LinkedHashMap<String, Object>();
        report.put("rows", intake.accepted() + intake.rejected());
        report.put("accepted", intake.accepted());
        report.put("rejected", intake.rejected());
        report.put("rejected_by_reason", intake.reasons());
        report.put("notes", intake.notes());
        report.put("conflicts", files.conflicts());
        report.put("people", files.quality());
        if (json) {
            terminal.out().print(Terminal.json(report));
        } else {
            print(report, "");
        }
        return intake.rejected() > 0 && !lenient ? Main.BAD_INPUT : 0;
    }

    private void print(Map<?, ?> report, String indent) {
        report.forEach((key, value) -> {
            String name = indent
                    + (key.toString().contains(" ") ? key : key.toString().replace('_', ' '));
            if (value instanceof List<?> warnings) {
                warnings.forEach(warning -> terminal.warn(warning.toString()));
            } else if (value instanceof Map<?, ?> part) {
                terminal.out().println(name + (part.isEmpty() ? ": none" : ""));
                print(part, indent + "  ");
            } else {
                terminal.out().println(name + ": " + Objects.toString(value, "unknown"));
            }
        });
    }
}
