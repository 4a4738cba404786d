package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import tms.protocol.Service;

class PrecedenceTest {
    @Test
    void classGoesFirstThenQuestionsThenTurnsThenAge() {
        List<Precedence> order = List.of(
                new Precedence(Precedence.rank(Service.IMMEDIATE, false), 9, 9),
                new Precedence(Precedence.rank(Service.PRIORITY, true), 8, 8),
                new Precedence(Precedence.rank(Service.PRIORITY, false), 7, 7),
                new Precedence(Precedence.rank(Service.NORMAL, true), 6, 6),
                new Precedence(Precedence.rank(Service.NORMAL, false), 1, 5),
                new Precedence(Precedence.rank(Service.UNBUFFERED, false), 2, 3),
                new Precedence(Precedence.rank(Service.NORMAL, false), 2, 4),
                new Precedence(Precedence.YIELDING, 0, 0));
        assertThat(new TreeSet<>(order)).containsExactlyElementsOf(order);
        assertThat(Precedence.rank(Service.UNBUFFERED_IMMEDIATE, true)).isEqualTo(Precedence.HIGHEST);
    }

    @Test
    void aNewRequestJoinsBehindTheNextTextOfAList() {
        assertThat(Precedence.turn(30_000, 0)).isGreaterThan(30_000).isLessThan(Precedence.turn(0, 30_001));
    }
}
