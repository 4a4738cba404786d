package tms.air;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** Makes messages of transmissions: it merges retries, joins fragments, and reports each once, whole or damaged. */
final class MessageAssembler<T> {
    static final String BAD_HEADER = "the CRC-16 of a data header failed";

    private static final int LONGEST = 0xFFFF;

    private final Consumer<Transmission<T>> sink;
    private final Fields fields;
    private final @Nullable Consumer<Receipt> receipts;
    /** Confirmed data with blocks missing, by call. */
    private final PendingByKey<Assembly<T>> awaitingRetry = new PendingByKey<>(this::unfinished);
    /** The packet number last completed on each call. The receiver may still ask for blocks that were heard here. */
    private final PendingByKey<Integer> completed = new PendingByKey<>(number -> {});

    private final PendingByKey<Fragments<T>> fragments = new PendingByKey<>(parts -> damaged(
            parts.first, "the message is unfinished: its last fragment did not come", parts.data.toByteArray()));

    private record Fragments<T>(Assembly<T> first, ByteArrayOutputStream data, int last) {}

    MessageAssembler(Consumer<Transmission<T>> sink, Fields fields, @Nullable Consumer<Receipt> receipts) {
        this.receipts = receipts;
        this.sink = sink;
        this.fields = fields;
    }

    /** The assembly that a header's blocks go into. */
    Assembly<T> begin(DataHeader header, T origin, int corrected) {
        Assembly<T> earlier = header.isRetry() ? awaitingRetry.get(header.call().key()) : null;
        if (earlier == null || earlier.header.sendSequenceNumber() != header.sendSequenceNumber()) {
            return new Assembly<>(header, origin, corrected);
        }
        awaitingRetry.remove(header.call().key());
        if (earlier.hasOnlyBadCrc9() && header.blocks() == earlier.header.blocks()) {
            return new Assembly<>(header, origin, corrected); // a retry of every block, for the CRC-32 to judge
        }
        earlier.resume(header);
        earlier.corrected += corrected;
        return earlier;
    }

    /** No more blocks of this assembly will come for now. */
    void end(Assembly<T> assembly) {
        assembly.placeResent(data -> hasRightCrc32(assembly, data));
        DataHeader header = assembly.header;
        boolean again =
                header.isRetry() && Objects.equals(completed.get(header.call().key()), header.sendSequenceNumber());
        if (!again) {
            settle(assembly);
        }
        if (receipts != null && wantsReceipt(assembly)) {
            boolean right = again || hasAllBlocksRight(assembly);
            boolean selective = !right && allowsSelectiveRetry(assembly);
            receipts.accept(Receipt.of(header, right, selective ? assembly.missing() : List.of()));
        }
    }

    private static boolean wantsReceipt(Assembly<?> assembly) {
        DataHeader header = assembly.header;
        boolean isPacketData = header.hasConfirmedBlocks() || header.format() == DataHeader.UNCONFIRMED;
        boolean asksOneRadio = header.isResponseRequested() && !header.call().group();
        return isPacketData && asksOneRadio && !assembly.headerCrcFailed;
    }

    private static boolean hasAllBlocksRight(Assembly<?> assembly) {
        return (assembly.complete() || assembly.lacksOnlyCrc9()) && hasRightCrc32(assembly);
    }

    private static boolean allowsSelectiveRetry(Assembly<?> assembly) {
        return assembly.header.hasConfirmedBlocks() && !assembly.header.isRetry() && !assembly.hasOnlyBadCrc9();
    }

    private void settle(Assembly<T> assembly) {
        DataHeader header = assembly.header;
        long call = header.call().key();
        boolean whole = assembly.complete() || (assembly.lacksOnlyCrc9() && hasRightCrc32(assembly));
        if (header.format() == DataHeader.CONFIRMED) {
            Assembly<T> earlier = awaitingRetry.remove(call);
            if (earlier != null && !earlier.isRepeatedBy(assembly)) {
                unfinished(earlier);
            }
            completed.remove(call);
            if ((!whole || hasUnknownDamage(assembly)) && !header.isRetry()) {
                awaitingRetry.put(call, assembly);
                return;
            }
            if (receipts == null || (whole && hasRightCrc32(assembly))) {
                completed.put(call, header.sendSequenceNumber());
            }
        }
        if (whole) {
            unpack(assembly);
        } else {
            unfinished(assembly);
        }
    }

    /** Without CRC-9s, only the CRC-32 shows that a block is damaged and a retry may follow. */
    private static boolean hasUnknownDamage(Assembly<?> assembly) {
        boolean crc32Applies = !assembly.headerCrcFailed && !assembly.isEncrypted();
        return assembly.isUnnumbered() && crc32Applies && failsEveryChecksum(assembly);
    }

    private static boolean failsEveryChecksum(Assembly<?> assembly) {
        return !hasRightCrc32(assembly) && Evidence.udpPacket(assembly.asHeard()) == null;
    }

    private static boolean hasRightCrc32(Assembly<?> assembly) {
        return hasRightCrc32(assembly, assembly.asHeard());
    }

    private static boolean hasRightCrc32(Assembly<?> assembly, byte[] data) {
        try {
            return Unpacker.verify(assembly, data, Fields.NONE).length > 0;
        } catch (MalformedException e) {
            return false;
        }
    }

    private void unpack(Assembly<T> assembly) {
        if (assembly.headerCrcFailed && (assembly.header.format() == DataHeader.UDT || !hasRightCrc32(assembly))) {
            failed(assembly, BAD_HEADER);
            return;
        } else if (assembly.header.format() == DataHeader.UDT) {
            Unpacker.Unpacked udt = Unpacker.udt(assembly.header, assembly.data(), fields);
            report(assembly, udt.content(), udt.warning());
            return;
        }
        String doubt;
        if (assembly.headerCrcFailed) {
            doubt = BAD_HEADER;
        } else if (assembly.complete()) {
            doubt = null;
        } else {
            doubt = "the CRC-9 of its blocks failed";
        }
        boolean encrypted = assembly.isEncrypted();
        try {
            byte[] data = join(assembly, Unpacker.verify(assembly, assembly.asHeard(), fields));
            String warning = doubt == null ? null : doubt + "; " + Evidence.CRC_32;
            if (data != null) {
                report(assembly, Unpacker.content(assembly.header, assembly.second, data, fields), warning);
            }
        } catch (MalformedException e) {
            if (encrypted) { // what the CRC covers under encryption is not published
                report(assembly, Unpacker.encrypted(assembly.data()), e.getMessage());
            } else {
                failed(assembly, e.getMessage());
            }
        }
    }

    /** The whole message's data, once its last fragment is in. */
    private byte @Nullable [] join(Assembly<T> assembly, byte[] data) throws MalformedException {
        DataHeader header = assembly.header;
        long call = header.call().key();
        if (header.fragment() == 0) {
            boolean wholePacket = header.sap() == DataHeader.SAP_IP
                    && data.length >= 4
                    && WireReader.number(data, 2, 2) <= data.length;
            if (header.isLastFragment() || wholePacket) {
                return data;
            }
            fragments.put(call, new Fragments<>(assembly, new ByteArrayOutputStream(), 0));
        }
        Fragments<T> parts = fragments.get(call);
        boolean sentAgain = parts != null && header.fragment() != 0 && header.fragment() == parts.last;
        if (sentAgain) {
            return null;
        }
        fragments.remove(call);
        if (parts == null || (header.fragment() != 0 && header.fragment() != parts.last % 7 + 1)) {
            throw new MalformedException(0, "fragment " + header.fragment() + " came without the one before it");
        }
        parts.data.writeBytes(data);
        if (parts.data.size() > LONGEST) {
            throw new MalformedException(LONGEST, "the fragments add up to more than an IP packet holds");
        }
        if (header.fragment() != 0) {
            parts.first.corrected += assembly.corrected;
        }
        if (header.isLastFragment()) {
            assembly.corrected = parts.first.corrected;
            assembly.second = parts.first.second;
            return parts.data.toByteArray();
        }
        fragments.put(call, new Fragments<>(parts.first, parts.data, header.fragment()));
        return null;
    }

    void finish() {
        awaitingRetry.giveUpAll();
        fragments.giveUpAll();
    }

    private void unfinished(Assembly<T> assembly) {
        if (assembly.complete()) {
            unpack(assembly);
        } else {
            failed(assembly, assembly.shortfall());
        }
    }

    /** An IP packet may be whole and right even so. */
    private void failed(Assembly<T> assembly, String cause) {
        String fault;
        if (assembly.headerCrcFailed) {
            fault = BAD_HEADER;
        } else if (assembly.header.isRetry()) {
            fault = "a selective retry came without its first transmission";
        } else {
            fault = cause;
        }
        byte[] packet = Evidence.udpPacket(assembly.asHeard());
        if (packet != null) {
            report(assembly, new Content.Ip(packet), fault + "; " + Evidence.UDP);
        } else if (assembly.headerCrcFailed) {
            sink.accept(new Transmission<>(
                    null, new Content.Damaged(fault, assembly.header.bytes()), 0, null, assembly.origin));
        } else {
            damaged(assembly, fault, assembly.data());
        }
    }

    private void damaged(Assembly<T> assembly, String cause, byte[] data) {
        report(assembly, new Content.Damaged(cause, data), null);
    }

    private void report(Assembly<T> assembly, Content content, @Nullable String warning) {
        if (content instanceof Content.Response response) {
            Assembly<T> answered =
                    awaitingRetry.get(assembly.header.call().reversed().key());
            if (answered != null) {
                answered.requested = response.missing();
            }
        }
        sink.accept(new Transmission<>(assembly.header.call(), content, assembly.corrected, warning, assembly.origin));
    }
}
