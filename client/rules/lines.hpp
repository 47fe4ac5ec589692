#pragma once

#include <deque>
#include <string>
#include <string_view>

namespace aipled::client::rules {

/// Cuts a source's bytes into values, in bounded memory. A line ends at LF, CRLF or CR, and comes
/// as valid text of limited length with no blanks around it.
class Lines {
public:
    enum class Keep {
        /// The first line that is not blank.
        first,
        /// As many of the newest as the limit allows.
        newest,
    };

    explicit Lines(Keep keep) : keep_(keep) {}

    void feed(std::string_view bytes);
    /// At the end of the input, whose last line may have no end.
    void finish();

    bool empty() const { return whole_.empty(); }
    /// The oldest line that is kept; empty if there is none.
    std::string take();

private:
    void end_line();

    Keep keep_;
    std::string begun_;
    bool after_cr_ = false;
    std::deque<std::string> whole_;
};

}  // namespace aipled::client::rules
