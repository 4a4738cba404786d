package tms.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainStateTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ALARM: High level                             | RESOLVED: High level
            Problem: High level                           | Resolved in 5m 3s: high level.
            PROBLEM: Belt stopped                         | OK: Belt stopped
            [FIRING:2] PumpDown (plc3)                    | [RESOLVED] PumpDown (plc3)
            [Plant] ALARM: High level at 14:05            | [Plant] CLEARED: High level at 14:20
            High level alarm                              | High level alarm cleared
            ALARM: High level                             | ALARM: High level - CLEARED
            ALARM: High level                             | Alarm cleared: High level
            Tank 2 high level - ACTIVE                    | Tank 2 high level - back to normal
            Door 7 ALARM                                  | Door 7 RESTORED
            Night patrol is DOWN                          | Night patrol is UP
            ** PROBLEM Service Alert: a/b is CRITICAL **  | ** RECOVERY Service Alert: a/b is OK **
            """)
    void anAlarmAndItsAllClearHaveTheRestInCommon(String alarm, String allClear) {
        assertThat(PlainState.ofWords(alarm)).isEqualTo(PlainState.FIRING);
        assertThat(PlainState.ofWords(allClear)).isEqualTo(PlainState.OVER);
        assertThat(PlainState.restOf(allClear)).isEqualTo(PlainState.restOf(alarm));
        assertThat(Alarm.of(allClear).with(null, true).text()).isEqualTo(allClear);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Hall B must be cleared",
                "Hall B must be CLEARED",
                "CLEAR THE BUILDING",
                "Pressure is up",
                "WATER LEVEL IS UP",
                "Fire in hall 3. Reply OK",
                "OK to enter?",
                "Resolved? Pump 3",
                "Not resolved: Pump 3",
                "Pump failed. Battery: OK",
                "Recovery: truck needed",
                "RECOVERY TRUCK NEEDED",
                "Resolved: no",
                "ALARM: Factory settings restored",
                "Pump 1 [OK], pump 2 failed",
                "[FIRING:1] [RESOLVED:2] Pumps",
                "High level alarm not cleared",
                "Pump 3 stopped\nRESOLVED: Pump 2",
                "RESOLVED: Pump 2\nALARM: Pump 3"
            })
    void inDoubtItIsNoAllClear(String words) {
        assertThat(PlainState.ofWords(words)).isNotEqualTo(PlainState.OVER);
    }

    @ParameterizedTest
    @CsvSource({
        "Tank 1 high, Tank 2 high",
        "Pressure up, Pressure down",
        "Level -5, Level 5",
        "Level 1.5, Level 15",
        "Pump fault, Pump warning"
    })
    void otherWordsAreAnotherAlarm(String one, String other) {
        assertThat(PlainState.restOf("ALARM: " + one)).isNotEqualTo(PlainState.restOf("ALARM: " + other));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Pump 3 stopped         | RESOLVED: Pump 3 stopped
            Backup not OK          | RESOLVED: Backup not OK
            Hall must be cleared   | RESOLVED: Hall must be cleared
            Pressure up            | RESOLVED: Pressure up
            Power restored at 9    | Power restored at 9
            Pump 3 is OK again     | Pump 3 is OK again
            """)
    void anAllClearNeverReadsLikeItsAlarm(String words, String text) {
        assertThat(Alarm.of(words).with("key", true).with(null, true).text()).isEqualTo(text);
    }
}
