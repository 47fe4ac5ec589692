#include "daemon/display/health.hpp"

namespace aipled {

const char* Health::name() const {
    return state == State::ok ? "ok" : state == State::degraded ? "degraded" : "absent";
}

Health health_of(Trouble trouble) {
    constexpr auto degraded = Health::State::degraded;
    switch (trouble) {
        case Trouble::none:
            break;
        case Trouble::slow_refresh:
            return {degraded,
                    "the wire is too slow to refresh all chips within 2 s, so pictures lag and "
                    "faults last; raise speed-khz, use a faster port, or drive fewer chips"};
        case Trouble::slow_keys:
            return {degraded,
                    "the wire is too slow to scan the keys ten times a second, so presses may be "
                    "missed; raise speed-khz, or drive fewer chips"};
        case Trouble::bad_keys:
            return {degraded,
                    "the key scan gives no valid code; check the module and its wires, or set "
                    "scan-keys = false"};
        case Trouble::hot:
            return {degraded,
                    "the chip is over 125 °C and has cut its current; lower current-ma or the "
                    "brightness"};
        case Trouble::no_flags:
            return {degraded,
                    "the chip does not answer a read of its flags; check its supply and address, "
                    "and that SDA works both ways"};
        case Trouble::wrong_read_back:
            return {degraded,
                    "the chip's RAM does not read back as written; check its supply, RD, and that "
                    "DATA works both ways, or lower speed-khz"};
        case Trouble::stuck_line:
            return {degraded,
                    "DIO stays low, so neither ACK nor keys can be read; check the module's "
                    "supply, and DIO for a short"};
        case Trouble::overheated:
            return {degraded,
                    "the chip is over 150 °C and has switched its LEDs off; lower current-ma or "
                    "the brightness"};
        case Trouble::checksum:
            return {degraded,
                    "the chip keeps finding checksum faults; shorten the wires or lower speed-khz"};
        case Trouble::late_bits:
            return {degraded,
                    "the bit-banged UART cannot keep time; give the daemon real-time priority, or "
                    "use a UART (device)"};
        case Trouble::no_ack:
            return {Health::State::absent,
                    "no ACK from the chip; check its supply and the CLK and DIO wires"};
    }
    return {};
}

}  // namespace aipled
