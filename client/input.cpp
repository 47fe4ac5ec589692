#include "client/input.hpp"

#include <poll.h>
#include <unistd.h>
#include <utf8proc.h>

#include <cerrno>
#include <cstring>

#include "client/errors.hpp"
#include "content/request.hpp"

namespace aipled::client {
namespace {

constexpr std::size_t chunk_bytes = 64 * 1024;

/// sd-bus refuses NUL and Unicode's noncharacters.
bool may_be_sent(utf8proc_int32_t point) {
    return point > 0 && (point < 0xfdd0 || point > 0xfdef) && (point & 0xfffe) != 0xfffe;
}

std::string cut_to_limit(std::string text) {
    if (text.size() > max_text_bytes) {
        std::size_t end = max_text_bytes;
        while ((text[end] & 0xc0) == 0x80) {
            --end;
        }
        text.resize(end);
    }
    return text;
}

}  // namespace

std::string valid_text(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        utf8proc_int32_t point = 0;
        const utf8proc_ssize_t length =
            utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(bytes.data()),
                             static_cast<utf8proc_ssize_t>(bytes.size()), &point);
        const std::size_t taken = length > 0 ? length : 1;
        text += length > 0 && may_be_sent(point) ? bytes.substr(0, taken) : "\uFFFD";
        bytes.remove_prefix(taken);
    }
    return text;
}

std::optional<std::string> Input::line() {
    std::string text;
    while (used_ < buffer_.size() || fill()) {
        skip_lf_after_cr();
        const std::size_t end = std::min(buffer_.find_first_of("\r\n", used_), buffer_.size());
        if (text.size() <= max_text_bytes) {
            text.append(buffer_, used_, end - used_);
        }
        used_ = end;
        if (end < buffer_.size()) {
            after_cr_ = buffer_[used_++] == '\r';
            skip_lf_after_cr();
            return cut_to_limit(valid_text(text));
        }
    }
    return text.empty() ? std::nullopt : std::optional{cut_to_limit(valid_text(text))};
}

bool Input::has_line() const {
    return buffer_.find_first_of("\r\n", used_) != std::string::npos;
}

std::vector<std::uint8_t> Input::bytes(std::size_t size) {
    std::vector<std::uint8_t> result;
    while (result.size() < size && (used_ < buffer_.size() || fill())) {
        const auto part = std::string_view{buffer_}.substr(used_, size - result.size());
        result.insert(result.end(), part.begin(), part.end());
        used_ += part.size();
    }
    return result;
}

void Input::skip_lf_after_cr() {
    if (after_cr_ && used_ < buffer_.size()) {
        after_cr_ = false;
        used_ += buffer_[used_] == '\n' ? 1 : 0;
    }
}

bool Input::fill() {
    if (before_read_ && !ended_) {
        before_read_();
    }
    used_ = 0;
    buffer_.resize(chunk_bytes);
    ssize_t count = 0;
    while (!ended_ && (count = read(fd_, buffer_.data(), buffer_.size())) < 0) {
        if (errno != EINTR && errno != EAGAIN) {
            throw Failure{std::string{"cannot read the input: "} + std::strerror(errno)};
        }
        pollfd ready{.fd = fd_, .events = POLLIN};
        poll(&ready, 1, -1);
    }
    buffer_.resize(count);
    ended_ = count == 0;
    return !ended_;
}

}  // namespace aipled::client
