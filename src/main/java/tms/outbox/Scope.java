package tms.outbox;

import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.protocol.Network;

/** The radios that a stored text is for. Only a command with the same kind of link and the same networks may touch it. */
public record Scope(String link, int cai, int groupCai) {
    /** A condition on the first three values of a statement. */
    static final String MATCHES = "link = ?1 AND cai = ?2 AND group_cai = ?3";

    public static Scope of(LinkConfig linkConfig) {
        return new Scope(
                linkConfig.kind(),
                linkConfig.network().cai(),
                linkConfig.network().groupCai());
    }

    /** The values for {@link #MATCHES}, and then some more. */
    @Nullable
    Object[] and(@Nullable Object... more) {
        @Nullable Object[] values = new Object[3 + more.length];
        values[0] = link;
        values[1] = cai;
        values[2] = groupCai;
        System.arraycopy(more, 0, values, 3, more.length);
        return values;
    }

    /** The file whose lock the one command that delivers holds. */
    String lock() {
        return "outbox-" + link.replaceAll("[^a-z-]", "") + "-" + cai + "-" + groupCai + ".lock";
    }

    @Override
    public String toString() {
        return "a " + link.replace('-', ' ') + " link with --cai " + cai
                + (groupCai == Network.DEFAULT.groupCai() ? "" : " --group-cai " + groupCai);
    }
}
