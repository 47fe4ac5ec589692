#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aipled::client {

/// `bytes` with U+FFFD in place of all that a D-Bus string may not hold.
std::string valid_text(std::string_view bytes);

/// Reads a pipe or a file as lines or as frames, in bounded memory. Throws Failure.
class Input {
public:
    /// `before_read` runs before each read, which may block.
    explicit Input(int fd, std::function<void()> before_read = {})
        : fd_(fd), before_read_(std::move(before_read)) {}

    /// Waits for a line, which ends at LF, CRLF, CR or the end of the input. It comes as valid
    /// text, cut to the longest that the daemon takes.
    std::optional<std::string> line();
    /// Whether `line` would return without reading.
    bool has_line() const;

    /// Waits for `size` bytes; fewer come only at the end of the input.
    std::vector<std::uint8_t> bytes(std::size_t size);

private:
    bool fill();
    void skip_lf_after_cr();

    int fd_;
    std::function<void()> before_read_;
    std::string buffer_;
    std::size_t used_ = 0;
    bool after_cr_ = false;
    bool ended_ = false;
};

}  // namespace aipled::client
