#include "content/clock_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "content/request.hpp"
#include "text/printable.hpp"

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

std::string expand(const std::string& conversion, const std::tm& local,
                   std::chrono::seconds since_epoch) {
    // strftime would work this out in the system's zone.
    if (conversion.back() == 's') {
        return std::to_string(since_epoch.count());
    }
    std::array<char, 64> buffer{};
    return {buffer.data(), std::strftime(buffer.data(), buffer.size(), conversion.c_str(), &local)};
}

}  // namespace

ClockFormat::ClockFormat(std::string_view format) {
    if (format.size() > max_format_bytes) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the clock format has {} bytes; the limit is {}", format.size(),
                                  max_format_bytes));
    }
    while (!format.empty()) {
        const bool converts = format.front() == '%';
        const auto piece =
            converts ? leading_conversion(format) : format.substr(0, format.find('%'));
        if (converts && among(with_seconds, piece.back())) {
            tick_ = std::chrono::seconds{1};
        } else if (converts && among(with_minutes, piece.back())) {
            tick_ = std::min(tick_, std::chrono::seconds{60});
        }
        pieces_.emplace_back(piece);
        format.remove_prefix(piece.size());
    }
    if (const auto bytes = write_dashes().size(); bytes > max_format_bytes) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the clock format makes {} bytes of text; the limit is {}", bytes,
                                  max_format_bytes));
    }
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
            piece = expand(piece, local, std::chrono::seconds{sample});
            std::replace_if(
                piece.begin(), piece.end(), [](unsigned char c) { return std::isalnum(c); }, '-');
        }
        text += piece;
    }
    return text;
}

}  // namespace aipled
