package tms.option;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.Sockets;
import tms.message.Format;
import tms.message.Targets;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.strings.SafeText;

/** The kinds of value that options take. They are classes, since each lambda costs start-up time. */
public final class Values {
    public static final int LONGEST_KEY = 200;

    private Values() {}

    /** A kind of value. */
    public interface Kind<T> {
        /** Throws an {@link BadInputException} that names the text and what would do. */
        T parse(String text);

        /** Every value, where there are few. */
        default List<String> choices() {
            return List.of();
        }

        /**
         * The same for an alarm that comes by HTTP or by mail, whose sender reads no refusal. Returns null if the
         * default is to be taken.
         */
        default @Nullable T parseForAlarm(String text) {
            return parse(text);
        }
    }

    public static Kind<String> text() {
        return new Kind<>() {
            @Override
            public String parse(String text) {
                return text;
            }
        };
    }

    /** A text with no space and no quote, such as a host's name. */
    public static Kind<String> word() {
        return new Kind<>() {
            @Override
            public String parse(String text) {
                if (!text.matches("[^\\s\"'#]*")) {
                    throw refuse(text, "one word");
                }
                return text;
            }
        };
    }

    public static Kind<Boolean> flag() {
        return new Kind<>() {
            @Override
            public Boolean parse(String text) {
                return switch (text.toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on", "1", "" -> true;
                    case "false", "no", "off", "0" -> false;
                    default -> throw refuse(text, "true or false");
                };
            }
        };
    }

    public static Kind<Integer> number(int least, int most) {
        return new Kind<>() {
            @Override
            public Integer parse(String text) {
                try {
                    int value = Integer.parseInt(text);
                    if (value >= least && value <= most) {
                        return value;
                    }
                } catch (NumberFormatException e) {
                    // refused below
                }
                throw refuse(text, "a whole number from " + least + " to " + most);
            }
        };
    }

    /** A percentage, with or without its sign. */
    public static Kind<Integer> percent() {
        return new Kind<>() {
            @Override
            public Integer parse(String text) {
                return number(1, 100)
                        .parse(
                                text.endsWith("%")
                                        ? text.substring(0, text.length() - 1).strip()
                                        : text);
            }
        };
    }

    public static Kind<String> key() {
        return new Kind<>() {
            @Override
            public String parse(String text) {
                if (text.isBlank() || text.length() > LONGEST_KEY) {
                    throw refuse(text, "a name of 1 to " + LONGEST_KEY + " characters");
                }
                return text;
            }
        };
    }

    public static Kind<Format> format() {
        return new Kind<>() {
            @Override
            public Format parse(String text) {
                return Format.parse(text);
            }

            @Override
            public List<String> choices() {
                return Choices.names(Format.values());
            }
        };
    }

    public static Kind<Integer> address() {
        return new Kind<>() {
            @Override
            public Integer parse(String text) {
                return Targets.address(text);
            }
        };
    }

    /** A port to serve on, after the address of one of this machine's interfaces if it is not 127.0.0.1. */
    public static Kind<InetSocketAddress> localEndpoint() {
        return new Kind<>() {
            @Override
            public InetSocketAddress parse(String text) {
                int colon = text.lastIndexOf(':');
                String host = colon < 0 ? "localhost" : text.substring(0, colon);
                try {
                    return new InetSocketAddress(
                            literalAddress(host), number(0, 0xFFFF).parse(text.substring(colon + 1)));
                } catch (BadInputException | UnknownHostException e) {
                    throw refuse(text, "a port such as 8080, nor an IP address and a port such as 0.0.0.0:8080");
                }
            }
        };
    }

    /** No name is looked up. An IPv6 address stands in brackets. */
    private static InetAddress literalAddress(String host) throws UnknownHostException {
        if (host.startsWith("[")) {
            return InetAddress.getByName(host);
        }
        int address = host.equals("localhost") ? Sockets.LOOPBACK : Targets.address(host);
        return Sockets.address(address, 0).getAddress();
    }

    /** Addresses between commas, each once. */
    public static Kind<List<Integer>> addresses(int most) {
        return new Kind<>() {
            @Override
            public List<Integer> parse(String text) {
                Set<Integer> addresses = new LinkedHashSet<>();
                for (String address : text.isEmpty() ? new String[0] : text.split(",", -1)) {
                    addresses.add(Targets.address(address.strip()));
                }
                if (addresses.size() > most || addresses.contains(0)) {
                    throw refuse(text, "up to " + most + " addresses of hosts");
                }
                return List.copyOf(addresses);
            }
        };
    }

    /** One of some values, by its name. */
    public static <T> Kind<T> oneOf(T[] values) {
        return new Kind<>() {
            @Override
            public T parse(String text) {
                return Choices.named(values, text);
            }

            @Override
            public List<String> choices() {
                return Choices.names(values);
            }
        };
    }

    static BadInputException refuse(String text, String wanted) {
        return new BadInputException(SafeText.quote(text) + " is not " + wanted);
    }
}
