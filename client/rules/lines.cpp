#include "client/rules/lines.hpp"

#include <utility>

#include "client/input.hpp"
#include "client/rules/limits.hpp"
#include "client/values.hpp"

namespace aipled::client::rules {

void Lines::feed(std::string_view bytes) {
    for (const char byte : bytes) {
        if (keep_ == Keep::first && !whole_.empty()) {
            return;
        }
        if (std::exchange(after_cr_, byte == '\r') && byte == '\n') {
            continue;
        }
        if (byte == '\r' || byte == '\n') {
            end_line();
        } else if (begun_.size() <= max_value_bytes) {
            begun_ += byte;
        }
    }
}

void Lines::finish() {
    if (!begun_.empty()) {
        end_line();
    }
}

std::string Lines::take() {
    if (whole_.empty()) {
        return "";
    }
    std::string line = valid_text(whole_.front());
    whole_.pop_front();
    return line;
}

void Lines::end_line() {
    constexpr std::string_view byte_order_mark = "\uFEFF";
    std::string_view line = begun_;
    if (line.size() > max_value_bytes) {
        std::size_t end = max_value_bytes;
        while (end > 0 && (line[end] & 0xc0) == 0x80) {
            --end;
        }
        line = line.substr(0, end);
    }
    line = trimmed(line.substr(line.starts_with(byte_order_mark) ? byte_order_mark.size() : 0));
    if (keep_ == Keep::newest || !line.empty()) {
        whole_.emplace_back(line);
    }
    if (whole_.size() > max_lines_at_once) {
        whole_.pop_front();
    }
    begun_.clear();
}

}  // namespace aipled::client::rules
