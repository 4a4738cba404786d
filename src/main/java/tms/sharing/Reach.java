package tms.sharing;

import java.util.List;
import tms.link.LinkConfig;
import tms.protocol.Network;

/**
 * What a command is able to deliver from the outbox.
 *
 * @param link the kind of its link
 * @param onlyAnswerPort see {@link LinkConfig#onlyAnswerPort}
 * @param stations the control stations that it uses
 */
public record Reach(
        DeliverySettings.Work work, String link, Network network, int onlyAnswerPort, List<Integer> stations) {
    public static Reach of(DeliverySettings.Work work, LinkConfig config, List<Integer> stations) {
        return new Reach(work, config.kind(), config.network(), config.onlyAnswerPort(), stations);
    }

    public boolean isOf(LinkConfig config) {
        return link.equals(config.kind()) && network.cai() == config.network().cai();
    }

    public boolean asksQuestions() {
        return work != DeliverySettings.Work.TEXTS;
    }
}
