package org.rankfit.internal.plot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.AtomicFile;

/** Builds a page that needs no other file and runs no script. All text is escaped. Not for several threads. */
public final class HtmlPage {
    private static final String STYLE = """
            body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; }
            body { max-width: 1240px; margin: 2em auto; padding: 0 1em; }
            p, li { max-width: 50em; overflow-wrap: anywhere; }
            h2 { margin-top: 1.6em; border-bottom: 1px solid #ddd; }
            .note { color: #555; font-size: 13px; }
            dl { display: grid; grid-template-columns: max-content auto; gap: 2px 1.5em; }
            dt { font-weight: 600; }
            dd { margin: 0; }
            svg { max-width: 100%; height: auto; vertical-align: top; margin: 0 8px 12px 0; }
            .table { overflow: auto; max-height: 40em; margin: 1em 0; }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
            th, td { padding: 3px 12px; text-align: right; border-bottom: 1px solid #ddd; }
            th { position: sticky; top: 0; background: #f2f2f2; }
            """;

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private boolean saidHowToAddPlots;

    /** Starts a page with {@code title} as its main heading. */
    public HtmlPage(String title) {
        this.title = title;
        element("h1", title);
    }

    public HtmlPage heading(String text) {
        return element("h2", text);
    }

    public HtmlPage paragraph(String text) {
        return element("p", text);
    }

    public HtmlPage subheading(String text) {
        return element("h3", text);
    }

    /** A paragraph in small print. */
    public HtmlPage note(String text) {
        body.append("<div class=\"note\">");
        paragraph(text);
        body.append("</div>\n");
        return this;
    }

    public HtmlPage list(List<String> items) {
        body.append("<ul>");
        items.forEach(item -> element("li", item));
        body.append("</ul>\n");
        return this;
    }

    /** Pairs of a label and its text. */
    public HtmlPage facts(List<List<String>> pairs) {
        body.append("<dl>");
        pairs.forEach(pair -> element("dt", pair.get(0)).element("dd", pair.get(1)));
        body.append("</dl>\n");
        return this;
    }

    /** Adds a bar for each name, on a scale from zero to at least {@code reach}. */
    public HtmlPage bars(String title, List<String> names, double[] values, double reach) {
        body.append(Grids.bars(title, names, values, reach));
        return this;
    }

    public HtmlPage heatMap(String title, List<String> rows, List<String> columns, Dense values) {
        body.append(Grids.heatMap(title, rows, columns, values));
        return this;
    }

    public HtmlPage table(List<String> header, List<List<String>> rows) {
        body.append("<div class=\"table\"><table>\n");
        row("th", header);
        rows.forEach(cells -> row("td", cells));
        body.append("</table></div>\n");
        return this;
    }

    /** Adds a plot; consecutive ones stand side by side. Without the chart library, says once how to get it. */
    public HtmlPage chart(Chart chart) {
        if (ChartFiles.available()) {
            body.append(ChartFiles.svg(chart));
        } else if (!saidHowToAddPlots) {
            saidHowToAddPlots = true;
            paragraph(ChartFiles.HOW_TO_ADD);
        }
        return this;
    }

    /** Saves the page atomically. */
    public void write(Path file) throws IOException {
        AtomicFile.writeText(file, out -> out.write(html()));
    }

    public String html() {
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<title>" + Markup.escape(title) + "</title>\n<style>\n" + STYLE + "</style>\n</head>\n<body>\n"
                + body + "</body>\n</html>\n";
    }

    private void row(String tag, List<String> cells) {
        body.append("<tr>");
        cells.forEach(cell -> element(tag, cell));
        body.append("</tr>\n");
    }

    private HtmlPage element(String tag, String text) {
        body.append('<').append(tag).append('>').append(Markup.escape(text));
        body.append("</").append(tag).append('>');
        return this;
    }
}
