package tms.link;

/**
 * How one link stands.
 *
 * @param outage why it is down; empty if it is up
 */
public record LinkState(String name, String outage) {
    public boolean isUp() {
        return outage.isEmpty();
    }
}
