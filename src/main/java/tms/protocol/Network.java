package tms.protocol;

/**
 * A fleet's address plan: an address is a network byte and a 24-bit ID.
 *
 * @param cai the radios' network, 1 to 126, or 127 to put them on loopback
 * @param groupCai the talkgroups' network, 224 to 239
 */
public record Network(int cai, int groupCai) {
    public static final Network DEFAULT = new Network(12, 225);

    public Network {
        if (cai < 1 || cai > 127 || groupCai < 224 || groupCai > 239) {
            throw new IllegalArgumentException("the CAI network is 1 to 127, and the group network 224 to 239");
        }
    }

    public boolean isLoopback() {
        return cai == 127;
    }

    public int address(Target target) {
        int network = switch (target.kind()) {
            case RADIO -> cai;
            case GROUP -> groupCai;
            case PC -> after(1);
            case BLUETOOTH -> after(2);
            case ADDRESS -> 0;
        };
        if (network < 0) {
            throw new IllegalArgumentException("'" + target + "' has no loopback address, so --cai 127 refuses it");
        }
        return network << 24 | target.id();
    }

    /** The target at an address; outside these networks, the address itself. */
    public Target target(int address) {
        int id = address & Target.MAX_ID;
        Target.Kind kind = kind(address);
        if (id == 0 || kind == Target.Kind.ADDRESS) {
            return new Target(Target.Kind.ADDRESS, address);
        }
        return new Target(kind, id);
    }

    public boolean contains(int address) {
        return kind(address) != Target.Kind.ADDRESS;
    }

    private Target.Kind kind(int address) {
        int network = address >>> 24;
        if (network == cai) {
            return Target.Kind.RADIO;
        } else if (network == groupCai) {
            return Target.Kind.GROUP;
        } else if (network == after(1)) {
            return Target.Kind.PC;
        }
        return network == after(2) ? Target.Kind.BLUETOOTH : Target.Kind.ADDRESS;
    }

    private int after(int steps) {
        return isLoopback() ? -1 : (cai - 1 + steps) % 126 + 1;
    }
}
