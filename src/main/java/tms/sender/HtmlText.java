package tms.sender;

import java.util.Iterator;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;

/** The text that HTML shows, in lines. */
public final class HtmlText {
    /** Far more than any radio's text comes from. It bounds the memory that a page takes. */
    private static final int MAX_ELEMENTS = 50_000;

    /** What is not shown, and the marks that mail programs put on signatures. */
    private static final String LEFT_OUT =
            "script, style, title, template, [hidden], [style~=display:\\s*none], .gmail_signature, .moz-signature, #Signature";

    private static final String QUOTES = "blockquote, .gmail_quote, .moz-cite-prefix";

    private HtmlText() {}

    /** Only in a reply is a quote someone else's words. The cells of a row stay on one line. */
    public static String of(String html, boolean isReply) {
        Element page = parse(html, Parser.htmlParser());
        page.select(isReply ? LEFT_OUT + ", " + QUOTES : LEFT_OUT).remove();
        page.selectNodes("::text:not(pre ::text)", TextNode.class).forEach(words -> words.text(words.text()));
        for (Element element : page.getAllElements()) {
            if (element.isBlock()) {
                String separator = element.nameIs("td") || element.nameIs("th") ? " " : "\n";
                element.prependText(separator).appendText(separator);
            }
        }
        String lines = page.wholeText().replaceAll("(?m)^[ \\t]*+\\n", "");
        // HTML does not keep the space that ends the mark of a signature.
        return isReply ? lines.replaceAll("(?m)^ *+-- *+$", "-- ") : lines;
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
}
