#include "wiretap.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace aipled {
namespace {

std::string as_bytes(const std::vector<std::string>& transfers, std::size_t stride,
                     bool lsb_first) {
    std::vector<std::string> lines;
    for (const std::string& bits : transfers) {
        std::vector<int> bytes;
        for (std::size_t at = 0; at + stride <= bits.size(); at += stride) {
            std::string byte = bits.substr(at, 8);
            if (lsb_first) {
                std::reverse(byte.begin(), byte.end());
            }
            bytes.push_back(std::stoi(byte, nullptr, 2));
        }
        lines.push_back(fmt::format("{:02X}", fmt::join(bytes, " ")));
    }
    return fmt::format("{}", fmt::join(lines, " | "));
}

}  // namespace

std::vector<std::string> Wiretap::transfers(bool by_start_and_stop) {
    std::vector<std::string> found(1);
    for (const Edge& edge : std::exchange(edges, {})) {
        levels_.at(edge.line) = edge.level;
        const bool stop = by_start_and_stop && edge.line == data_pin && levels_[clock_pin];
        if (edge.line == clock_pin && edge.level) {
            found.back() += levels_[data_pin] ? '1' : '0';
        } else if (edge.level && (edge.line == select_pin || stop)) {
            found.emplace_back();
        }
    }
    std::erase(found, "");
    return found;
}

std::string Wiretap::bits() {
    return fmt::format("{}", fmt::join(transfers(false), " | "));
}

std::string Wiretap::strobed_bytes() {
    return as_bytes(transfers(false), 8, true);
}

std::string Wiretap::acked_bytes() {
    return as_bytes(transfers(true), 9, true);
}

std::string Wiretap::i2c_bytes() {
    return as_bytes(transfers(true), 9, false);
}

std::string Wiretap::framed_bytes() {
    return as_bytes(transfers(true), 8, true);
}

std::string Wiretap::streamed_bytes() {
    return as_bytes({fmt::format("{}", fmt::join(transfers(false), ""))}, 8, false);
}

std::string Wiretap::uart_bytes() {
    const std::vector<Edge> seen = std::exchange(edges, {});
    const auto level_at = [&](Nanos time) {
        return std::find_if(seen.rbegin(), seen.rend(),
                            [&](const Edge& edge) { return edge.time <= time; })
            ->level;
    };
    const Nanos bit(52'083);
    std::string text;
    Nanos busy_until{};
    for (const Edge& start : seen) {
        if (start.level || start.time < busy_until) {
            continue;
        }
        if (!text.empty()) {
            text += start.time - busy_until > std::chrono::milliseconds(3) ? " | " : " ";
        }
        unsigned value = 0;
        unsigned ones = 0;
        for (int place = 0; place < 9; ++place) {
            const unsigned level = level_at(start.time + bit * (place + 1) + bit / 2) ? 1 : 0;
            value |= level << place;
            ones += level;
        }
        busy_until = start.time + bit * 10 + bit / 2;
        text += ones % 2 == 1 && level_at(busy_until) ? fmt::format("{:02X}", value & 0xFF) : "??";
    }
    return text;
}

std::string packed(std::string_view text) {
    std::string result;
    for (const char letter : text) {
        result += letter == '|' ? " | " : letter == ' ' ? "" : std::string(1, letter);
    }
    return result;
}

}  // namespace aipled
