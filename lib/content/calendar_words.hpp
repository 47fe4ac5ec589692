#pragma once

#include <array>
#include <string>

namespace aipled {

/// What a locale calls days and months, and how it writes a date, in UTF-8.
struct CalendarWords {
    /// From Sunday.
    std::array<std::string, 7> short_days;
    std::array<std::string, 7> days;
    std::array<std::string, 12> short_months;
    std::array<std::string, 12> months;
    std::array<std::string, 2> am_pm;
    /// What %c, %x, %X and %r stand for.
    std::array<std::string, 4> formats;
};

/// Of a locale that is generated at this moment, such as "de_DE" or "de_DE.UTF-8". Throws Refusal.
CalendarWords read_calendar_words(const std::string& locale);

}  // namespace aipled
