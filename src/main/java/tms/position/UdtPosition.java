package tms.position;

import tms.protocol.MalformedException;

/**
 * The NMEA position in bits that TYT and Ailunce radios send as unified data transport. It has no date, and those
 * makers put an altitude where its time belongs, so neither is read.
 */
public final class UdtPosition {
    private static final int BLOCK = 12;
    private static final int HEADING_BIT = 103;
    private static final int PARTS_OF_A_MINUTE = 10_000;

    private UdtPosition() {}

    public static boolean isEncrypted(byte[] blocks) {
        return blocks.length > 0 && blocks[0] < 0;
    }

    public static Position decode(byte[] blocks) throws MalformedException {
        if (blocks.length < BLOCK) {
            throw new MalformedException(0, "a UDT position has at least " + BLOCK + " bytes");
        }
        var bits = new BitReader(blocks);
        bits.moveTo(1);
        boolean north = bits.nextFlag();
        boolean east = bits.nextFlag();
        if (!bits.nextFlag()) {
            return Position.noFix(Position.Format.NMEA, "no fix");
        }
        double speed = bits.next(7) * NmeaFields.KMH_PER_KNOT;
        double latitude = degrees(bits, 7);
        double longitude = degrees(bits, 8);
        Point point = NmeaFields.onEarth(north ? latitude : -latitude, east ? longitude : -longitude);
        if (point == null) {
            throw new MalformedException(1, "the UDT position has no possible latitude and longitude");
        }
        Integer heading = null;
        if (blocks.length >= 2 * BLOCK) {
            bits.moveTo(HEADING_BIT);
            int degrees = bits.next(9);
            heading = degrees < 360 ? degrees : null;
        }
        return Position.of(Position.Format.NMEA, point, new FixDetails(null, null, speed, heading, null));
    }

    private static double degrees(BitReader bits, int degreeBits) throws MalformedException {
        int degrees = bits.next(degreeBits);
        int minutes = bits.next(6);
        int parts = bits.next(14);
        if (minutes >= 60 || parts >= PARTS_OF_A_MINUTE) {
            throw new MalformedException(1, "the UDT position has impossible minutes");
        }
        return degrees + (minutes + (double) parts / PARTS_OF_A_MINUTE) / 60;
    }
}
