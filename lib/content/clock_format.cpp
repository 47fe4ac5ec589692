#include "content/clock_format.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "content/request.hpp"
#include "text/printable.hpp"
#include "type/characters.hpp"

namespace aipled {
namespace {

constexpr std::size_t max_format_bytes = 256;
constexpr std::string_view with_seconds = "crsSTX";
constexpr std::string_view with_minutes = "MR";
constexpr std::string_view slower = "aAbBCdDeFgGhHIjklmnpPtuUVwWxyYzZ%";

bool among(std::string_view letters, char letter) {
    return letters.find(letter) != std::string_view::npos;
}

/// The conversion that `rest` starts with: '%', flags, a width of one digit, and a letter.
std::string_view leading_conversion(std::string_view rest) {
    std::size_t end = std::min(rest.find_first_not_of("-_0^#", 1), rest.size());
    if (end < rest.size() && among("123456789", rest[end])) {
        ++end;
    }
    const char letter = end < rest.size() ? rest[end] : '\0';
    if (!among(with_seconds, letter) && !among(with_minutes, letter) && !among(slower, letter)) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      fmt::format("the clock format has no conversion {}; use those of strftime, "
                                  "with a width of at most 9, and %% for a percent sign",
                                  in_quotes(rest.substr(0, end + 1))));
    }
    return rest.substr(0, end + 1);
}

/// The locale's word for a conversion, if it stands for one.
const std::string* word_for(char letter, const CalendarWords& words, const std::tm& local) {
    switch (letter) {
        case 'a':
            return &words.short_days.at(local.tm_wday);
        case 'A':
            return &words.days.at(local.tm_wday);
        case 'b':
        case 'h':
            return &words.short_months.at(local.tm_mon);
        case 'B':
            return &words.months.at(local.tm_mon);
        case 'p':
        case 'P':
            return &words.am_pm.at(local.tm_hour / 12);
        default:
            return nullptr;
    }
}

/// Applies a conversion's flags and width as strftime does, but to letters and not to bytes.
std::string styled(const std::string& word, std::string_view conversion) {
    const char letter = conversion.back();
    const bool lower = letter == 'P' || (letter == 'p' && among(conversion, '#'));
    const bool upper = among(conversion, '^') || among(conversion, '#');
    auto text = decode_text(word);
    for (char32_t& character : text) {
        const auto code = static_cast<utf8proc_int32_t>(character);
        character = lower ? utf8proc_tolower(code) : upper ? utf8proc_toupper(code) : code;
    }
    const char digit = conversion[conversion.size() - 2];
    const std::size_t width = among("123456789", digit) ? digit - '0' : 0;
    return std::string(width - std::min(width, text.size()), ' ') + encode_text(text);
}

/// A locale's own format, in the common era and the usual digits.
std::string without_modifiers(std::string format) {
    for (auto at = format.find('%'); at < format.size(); at = format.find('%', at + 1)) {
        at = std::min(format.find_first_not_of("-_0^#", at + 1), format.size());
        if (among("EO", format[at])) {
            format.erase(at, 1);
        }
    }
    return format;
}

}  // namespace

ClockFormat::ClockFormat(std::string_view format, const std::string& locale) {
    if (format.size() > max_format_bytes) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the clock format has {} bytes; the limit is {}", format.size(),
                                  max_format_bytes));
    }
    if (!locale.empty() && locale != "C" && !locale.starts_with("C.") && locale != "POSIX") {
        words_ = read_calendar_words(locale);
    }
    add(format, 0);
    if (const auto bytes = write_dashes().size(); bytes > max_format_bytes) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the clock format makes {} bytes of text; the limit is {}", bytes,
                                  max_format_bytes));
    }
}

void ClockFormat::add(std::string_view format, int depth) {
    while (!format.empty()) {
        const bool converts = format.front() == '%';
        const auto piece =
            converts ? leading_conversion(format) : format.substr(0, format.find('%'));
        format.remove_prefix(piece.size());
        // A locale's %c may hold its %x, and a damaged one could go on like that for ever.
        if (const auto own = std::string_view{"cxXr"}.find(piece.back());
            converts && words_ && depth < 2 && own != std::string_view::npos &&
            !words_->formats.at(own).empty()) {
            add(without_modifiers(words_->formats.at(own)), depth + 1);
            continue;
        }
        if (converts && among(with_seconds, piece.back())) {
            tick_ = std::chrono::seconds{1};
        } else if (converts && among(with_minutes, piece.back())) {
            tick_ = std::min(tick_, std::chrono::seconds{60});
        }
        pieces_.emplace_back(piece);
    }
}

std::string ClockFormat::expand(const std::string& conversion, const std::tm& local,
                                std::chrono::seconds since_epoch) const {
    // strftime would work this out in the system's zone.
    if (conversion.back() == 's') {
        return std::to_string(since_epoch.count());
    }
    if (const auto* word = words_ ? word_for(conversion.back(), *words_, local) : nullptr) {
        return styled(*word, conversion);
    }
    std::array<char, 64> buffer{};
    return {buffer.data(), std::strftime(buffer.data(), buffer.size(), conversion.c_str(), &local)};
}

std::string ClockFormat::write(const std::tm& local, std::chrono::seconds since_epoch) const {
    std::string text;
    for (const auto& piece : pieces_) {
        text += piece.front() == '%' ? expand(piece, local, since_epoch) : piece;
    }
    return text;
}

std::string ClockFormat::write_dashes() const {
    // 2001-12-22 22:22:22, when no field is short of a digit.
    constexpr std::time_t sample = 1'009'059'742;
    std::tm local{};
    gmtime_r(&sample, &local);
    std::string text;
    for (auto piece : pieces_) {
        if (piece.front() == '%') {
            auto shape = decode_text(expand(piece, local, std::chrono::seconds{sample}));
            std::replace_if(
                shape.begin(), shape.end(),
                [](char32_t c) { return is_letter(c) || (c >= U'0' && c <= U'9'); }, U'-');
            piece = encode_text(shape);
        }
        text += piece;
    }
    return text;
}

}  // namespace aipled
