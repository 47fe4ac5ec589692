#include "config/tidy.hpp"

#include <utf8proc.h>

#include <algorithm>

#include "config/limits.hpp"
#include "config/mistake.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled::config {
namespace {

constexpr std::string_view curly_advice = "is a curly quote; type a straight one (\")";

struct Character {
    utf8proc_int32_t code = 0;
    std::string_view bytes;

    bool is_curly_quote() const { return code >= 0x2018 && code <= 0x201f; }
};

class Tidier {
public:
    explicit Tidier(std::string_view text) : rest_(text) {}

    std::string run() {
        while (!rest_.empty()) {
            if (rest_.front() == '#') {
                rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
            } else if (rest_.front() == '"' || rest_.front() == '\'') {
                copy_string();
            } else {
                copy_bare(take());
            }
        }
        return std::move(out_);
    }

private:
    Character take() {
        Character next;
        const auto length =
            utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(rest_.data()),
                             std::min<std::size_t>(rest_.size(), 4), &next.code);
        if (length <= 0) {
            // Which code page it is cannot be known, but Windows has its curly quotes here.
            const auto byte = static_cast<unsigned char>(rest_.front());
            throw Mistake(line_, "the byte {} {}", printable(rest_.substr(0, 1)),
                          byte >= 0x91 && byte <= 0x94 ? curly_advice
                                                       : "is not UTF-8; save the file as UTF-8");
        }
        next.bytes = rest_.substr(0, length);
        rest_.remove_prefix(length);
        line_ += next.code == '\n' ? 1 : 0;
        return next;
    }

    void copy_bytes(std::size_t count) {
        out_ += rest_.substr(0, count);
        rest_.remove_prefix(count);
    }

    void copy_string() {
        const char quote = rest_.front();
        const std::string fence(rest_.starts_with(std::string(3, quote)) ? 3 : 1, quote);
        const unsigned first_line = line_;
        std::string_view curly;
        copy_bytes(fence.size());
        for (bool escaped = false; escaped || !rest_.starts_with(fence);) {
            if (rest_.empty() || (fence.size() == 1 && rest_.front() == '\n')) {
                throw curly.empty() ? Mistake(first_line, "the closing {} is missing", fence)
                                    : Mistake(first_line, "{} {}", curly, curly_advice);
            }
            const Character next = take();
            out_ += next.bytes;
            escaped = !escaped && quote == '"' && next.code == '\\';
            if (escaped && fence.size() == 3) {
                refuse_continuation_into_non_ascii();
            }
            if (next.is_curly_quote()) {
                curly = next.bytes;
            }
        }
        // Up to two quotes before a closing fence of three belong to the text.
        const std::string_view end = rest_.substr(0, fence.size() == 1 ? 1 : 5);
        copy_bytes(std::min(end.find_first_not_of(quote), end.size()));
    }

    // toml++ 3.3 asks whether that character is a space, which for many is undefined behaviour.
    void refuse_continuation_into_non_ascii() const {
        const std::size_t next = rest_.find_first_not_of(" \t\n");
        if (next != std::string_view::npos && static_cast<unsigned char>(rest_[next]) >= 0x80) {
            throw Mistake(line_, "only ASCII can follow this \\; write the text on one line");
        }
    }

    void copy_bare(const Character& next) {
        if (next.code == '`') {
            throw Mistake(line_, "` is Markdown; remove ``` lines, and put text in \" quotes");
        }
        if (next.code == '\n' || next.code == '\t' || (next.code >= ' ' && next.code <= '~')) {
            out_ += lower_case(next.bytes);
            follow_structure(next.bytes.front());
            return;
        }
        const auto category = utf8proc_category(next.code);
        if (category == UTF8PROC_CATEGORY_ZS) {
            out_ += ' ';
        } else if (next.is_curly_quote()) {
            throw Mistake(line_, "{} {}", next.bytes, curly_advice);
        } else if (category == UTF8PROC_CATEGORY_PD || next.code == 0x2212) {
            throw Mistake(line_, "{} is a typographic dash; type a plain one (-)", next.bytes);
        } else if (category != UTF8PROC_CATEGORY_CF) {
            throw Mistake(line_, "{} (U+{:04X}) cannot stand outside quotes or a comment",
                          in_quotes(next.bytes), next.code);
        }
    }

    void follow_structure(char mark) {
        if (mark == '.' && ++dots_ >= max_depth) {
            throw Mistake(line_, "a dotted key has more than {} parts", max_depth);
        }
        if ((mark == '[' || mark == '{') && ++depth_ > max_depth) {
            throw Mistake(line_, "brackets are nested more than {} deep", max_depth);
        }
        if ((mark == ']' || mark == '}') && depth_ > 0) {
            --depth_;
        }
        if (mark == '=' || mark == ',' || mark == '\n') {
            dots_ = 0;
        }
        if (mark == '=') {
            refuse_unquoted_text();
        }
    }

    void refuse_unquoted_text() const {
        const std::size_t start = std::min(rest_.find_first_not_of(" \t"), rest_.size());
        const std::string_view word =
            rest_.substr(start, rest_.find_first_of(" \t\n,=]}#\"'", start) - start);
        const std::string lower = lower_case(word);
        const bool is_text =
            !lower.empty() && (lower[0] == '/' || (lower[0] >= 'a' && lower[0] <= 'z'));
        if (is_text && !lower.starts_with("true") && !lower.starts_with("false")) {
            throw Mistake(line_, "text needs quotes, as in {}; a switch is true or false",
                          in_quotes(word));
        }
    }

    std::string_view rest_;
    std::string out_;
    unsigned line_ = 1;
    unsigned dots_ = 0;
    unsigned depth_ = 0;
};

}  // namespace

std::string tidied(std::string_view text) {
    return Tidier(text).run();
}

}  // namespace aipled::config
