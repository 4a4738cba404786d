package tms.send;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import tms.link.Via;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.request.OutgoingMessage;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.strings.BadInputException;

class MemoryBudgetTest {
    @Test
    void aListIsRefusedAtTheMessageThatWouldNotFit() {
        var request = new Request(
                Target.radio(1),
                new Text(0, true, "", "Hall", "Muster"),
                Via.ANY,
                new SendPolicy(null, 0, 25, false, false));
        List<OutgoingMessage> message = List.of(new OutgoingMessage(Target.radio(1), request, 0));
        var budget = new MemoryBudget(2 * (100 + 10 * 3), 100, 3);
        budget.take(message);
        budget.take(message);

        assertThatThrownBy(() -> budget.take(message))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("-Xmx");
    }
}
