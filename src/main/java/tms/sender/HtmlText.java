package tms.sender;

import java.util.Iterator;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;
import org.jsoup.select.NodeVisitor;

/** The text that HTML shows, in lines. */
public final class HtmlText implements NodeVisitor {
    /** Far more than any radio's text comes from. It bounds the memory that a page takes. */
    private static final int MAX_ELEMENTS = 50_000;

    /** What is not shown, and the marks that mail programs put on signatures. */
    private static final String LEFT_OUT =
            "script, style, title, template, [hidden], [style~=display:\\s*none], .gmail_signature, .moz-signature, #Signature";

    private static final String QUOTES = "blockquote, .gmail_quote, .moz-cite-prefix";

    private final StringBuilder text = new StringBuilder();
    private int preformatted;

    private HtmlText() {}

    /** Only in a reply is a quote someone else's words. */
    public static String of(String html, boolean isReply) {
        Element page = parse(html, Parser.htmlParser());
        page.select(isReply ? LEFT_OUT + ", " + QUOTES : LEFT_OUT).remove();
        var reader = new HtmlText();
        page.traverse(reader);
        return reader.text.toString();
    }

    /** The start of a page, or of an XML document. */
    static Element parse(String markup, Parser language) {
        try (var parser = new StreamParser(language).parse(markup, "")) {
            Iterator<Element> elements = parser.iterator();
            for (int count = 0; count < MAX_ELEMENTS && elements.hasNext(); count++) {
                elements.next();
            }
            return parser.document();
        }
    }

    @Override
    public void head(Node node, int depth) {
        if (node instanceof TextNode words) {
            text.append(preformatted > 0 ? words.getWholeText() : words.text());
        } else if (node instanceof Element element) {
            separate(element);
            preformatted += element.nameIs("pre") ? 1 : 0;
        }
    }

    @Override
    public void tail(Node node, int depth) {
        if (node instanceof Element element) {
            separate(element);
            preformatted -= element.nameIs("pre") ? 1 : 0;
        }
    }

    /** The cells of a row stay on one line. */
    private void separate(Element element) {
        if (element.nameIs("td") || element.nameIs("th")) {
            text.append(' ');
        } else if (element.isBlock() || element.nameIs("br")) {
            text.append('\n');
        }
    }
}
