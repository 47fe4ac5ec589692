#pragma once

#include <chrono>
#include <ctime>
#include <optional>
#include <string>
#include <vector>

#include "content/calendar_words.hpp"

namespace aipled {

/// A strftime format, taken apart so that only known, short conversions reach strftime.
class ClockFormat {
public:
    /// With no locale, names are English. Throws Refusal.
    ClockFormat(std::string_view format, const std::string& locale);

    std::string write(const std::tm& local, std::chrono::seconds since_epoch) const;
    /// The same shape, with dashes for all that would tell a time.
    std::string write_dashes() const;
    /// The text changes only when the local time is a multiple of this.
    std::chrono::seconds tick() const { return tick_; }

private:
    void add(std::string_view format, int depth);
    std::string expand(const std::string& conversion, const std::tm& local,
                       std::chrono::seconds since_epoch) const;

    std::optional<CalendarWords> words_;
    /// Each is literal text or, if it starts with '%', one conversion.
    std::vector<std::string> pieces_;
    /// Today's zones change their offsets only on a quarter of an hour.
    std::chrono::seconds tick_ = std::chrono::minutes{15};
};

}  // namespace aipled
