package tms.outbox;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.sharing.DeliverySettings;
import tms.sharing.Reach;
import tms.store.Transaction;

/**
 * The way by which a stored text is to go. Texts to one target keep their order within a scope.
 *
 * @param link the kind of link
 * @param groupCai the talkgroups' network; 0 for a private text, which does not depend on it
 * @param stations the control stations that were named; with none, any will do
 * @param questionId the question that the text asks, or 0. A question has a scope of its own, and so waits behind no
 *     other text.
 */
public record Scope(String link, int cai, int groupCai, List<Integer> stations, long questionId) {
    public static Scope of(LinkConfig config, Target to) {
        Network network = config.network();
        int groupCai = to.kind() == Target.Kind.GROUP ? network.groupCai() : 0;
        return new Scope(config.kind(), network.cai(), groupCai, config.stations(), 0);
    }

    public static Scope read(ResultSet row) throws SQLException {
        List<Integer> stations = parseStations(row.getString("stations"));
        return new Scope(
                row.getString("link"),
                row.getInt("cai"),
                row.getInt("group_cai"),
                stations,
                row.getLong("question_id"));
    }

    static List<Integer> parseStations(String column) {
        List<Integer> stations = new ArrayList<>();
        if (!column.isEmpty()) {
            for (String address : column.split(",", -1)) {
                stations.add(Ipv4.parse(address));
            }
        }
        return stations;
    }

    /** The stations between commas, as they are typed and stored. */
    public String stationList() {
        var list = new StringJoiner(",");
        for (int station : stations) {
            list.add(Ipv4.format(station));
        }
        return list.toString();
    }

    public boolean isForTalkgroups() {
        return groupCai != 0;
    }

    public Scope withStation(int station) {
        return new Scope(link, cai, groupCai, List.of(station), questionId);
    }

    public boolean isForQuestion() {
        return questionId != 0;
    }

    /** The same way, for a question's texts. */
    public Scope withQuestion(long id) {
        return new Scope(link, cai, groupCai, stations, id);
    }

    /** Whether a command with this configuration addresses the same radios, whatever its stations. */
    public boolean isInNetworkOf(LinkConfig config) {
        Network network = config.network();
        return link.equals(config.kind()) && cai == network.cai() && (groupCai == 0 || groupCai == network.groupCai());
    }

    /**
     * Why a command leaves this scope's texts alone, or nothing if it delivers them.
     *
     * @param answerPort the port to which their acknowledgements belong, or 0 if they ask for none
     */
    public @Nullable String reasonToLeave(Reach reach, int answerPort) {
        if (isForQuestion() && !reach.asksQuestions()) {
            return "does not listen for answers";
        }
        if (!isForQuestion() && reach.work() == DeliverySettings.Work.QUESTIONS) {
            return "only asks a question";
        }
        if (!reach.link().equals(link)) {
            return "uses a " + reach.link().replace('-', ' ') + " link";
        }
        if (reach.network().cai() != cai) {
            return "has --cai " + reach.network().cai();
        }
        if (isForTalkgroups() && reach.network().groupCai() != groupCai) {
            return "has --group-cai " + reach.network().groupCai();
        }
        if (!stations.isEmpty() && Collections.disjoint(reach.stations(), stations)) {
            return "does not use that station";
        }
        if (answerPort != 0 && reach.onlyAnswerPort() != 0 && answerPort != reach.onlyAnswerPort()) {
            return "would not hear the acknowledgement, since its --local-port is not " + answerPort;
        }
        return null;
    }

    /** The ID of this scope's row in the table of scopes, which is made if need be. */
    public long id(Transaction tx) throws SQLException {
        Object[] columns = {link, cai, groupCai, stationList(), questionId};
        long id = tx.number(
                "SELECT id FROM scopes"
                        + " WHERE link = ? AND cai = ? AND group_cai = ? AND stations = ? AND question_id = ?",
                columns);
        if (id != 0) {
            return id;
        }
        return tx.number(
                "INSERT INTO scopes (link, cai, group_cai, stations, question_id) VALUES (?, ?, ?, ?, ?) RETURNING id",
                columns);
    }

    @Override
    public String toString() {
        String words = "a " + link.replace('-', ' ') + " link with --cai " + cai;
        if (isForTalkgroups() && groupCai != Network.DEFAULT.groupCai()) {
            words += " --group-cai " + groupCai;
        }
        return stations.isEmpty() ? words : words + " --station " + stationList();
    }
}
