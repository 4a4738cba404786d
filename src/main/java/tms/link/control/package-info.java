/** Control stations on a cable: UDP, ICMP and routes. */
@NullMarked
package tms.link.control;

import org.jspecify.annotations.NullMarked;
