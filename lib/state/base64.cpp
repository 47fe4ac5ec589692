#include "state/base64.hpp"

#include <stdexcept>

namespace aipled {
namespace {

constexpr std::string_view alphabet =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

}  // namespace

std::string to_base64(std::span<const std::uint8_t> bytes) {
    std::string text;
    std::uint32_t bits = 0;
    int count = 0;
    for (const auto byte : bytes) {
        bits = bits << 8 | byte;
        for (count += 8; count >= 6; count -= 6) {
            text += alphabet[bits >> (count - 6) & 63];
        }
    }
    if (count > 0) {
        text += alphabet[bits << (6 - count) & 63];
    }
    text.append((4 - text.size() % 4) % 4, '=');
    return text;
}

std::vector<std::uint8_t> from_base64(std::string_view text) {
    std::vector<std::uint8_t> bytes;
    std::uint32_t bits = 0;
    int count = 0;
    for (const char letter : text.substr(0, text.find('='))) {
        bits = bits << 6 | (alphabet.find(letter) & 63);
        count += 6;
        if (count >= 8) {
            count -= 8;
            bytes.push_back(bits >> count & 255);
        }
    }
    if (to_base64(bytes) != text) {
        throw std::runtime_error("a frame is not in base64");
    }
    return bytes;
}

}  // namespace aipled
