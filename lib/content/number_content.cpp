#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "content/content.hpp"
#include "content/frame_content.hpp"

namespace aipled {
namespace {

constexpr int max_decimals = 20;

struct Style {
    /// Nothing for as many as are needed.
    std::optional<int> decimals;
    bool zero_pad = false;
    bool hex = false;
    std::string unit;
    /// Whether a low mark may stand for the point, where there is no dot.
    bool low_mark = false;
};

/// Rounds the shortest decimal that stands for `magnitude`, halves upwards. That is the number
/// which the caller wrote: 2.675 gives 2.68, though the double lies just below it.
std::string rounded(double magnitude, int decimals) {
    std::array<char, 400> buffer{};
    const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), magnitude,
                                       std::chars_format::fixed);
    std::string digits{buffer.data(), written.ptr};
    const auto whole = std::min(digits.find('.'), digits.size());
    digits.erase(whole, 1);
    digits.resize(whole + decimals + 1, '0');
    bool carry = digits.back() >= '5';
    digits.pop_back();
    for (auto digit = digits.rbegin(); carry && digit != digits.rend(); ++digit) {
        carry = *digit == '9';
        *digit = carry ? '0' : static_cast<char>(*digit + 1);
    }
    if (decimals > 0) {
        digits.insert(whole, 1, '.');
    }
    return carry ? '1' + digits : digits;
}

std::string without_trailing_zeros(std::string digits) {
    if (digits.find('.') != std::string::npos) {
        digits.erase(digits.find_last_not_of('0') + 1);
        if (digits.back() == '.') {
            digits.pop_back();
        }
    }
    return digits;
}

/// The ways to write a finite magnitude, most exact first.
std::vector<std::string> spellings(double magnitude, const Style& style) {
    std::vector<std::string> found;
    if (!style.hex) {
        for (int decimals = style.decimals.value_or(max_decimals); decimals >= 0; --decimals) {
            const auto digits = rounded(magnitude, decimals);
            found.push_back(style.decimals ? digits : without_trailing_zeros(digits));
            if (style.low_mark && decimals > 0) {
                found.push_back(digits);
                std::replace(found.back().begin(), found.back().end(), '.', '_');
            }
        }
        found.erase(std::unique(found.begin(), found.end()), found.end());
    } else if (magnitude < 0x1p64) {
        found.push_back(fmt::format("{:X}", static_cast<std::uint64_t>(std::round(magnitude))));
    }
    return found;
}

/// Puts as many of `filler` between `before` and `after` as fit.
std::unique_ptr<TextLine> filled(const Typesetter& typesetter, std::string before, char filler,
                                 const std::string& after, unsigned width) {
    auto line = typesetter.set(before + after);
    for (unsigned count = 0; count < width; ++count) {
        before += filler;
        auto longer = typesetter.set(before + after);
        if (!longer->fits()) {
            break;
        }
        line = std::move(longer);
    }
    return line;
}

std::unique_ptr<TextLine> set_dashes(const Typesetter& typesetter, unsigned width) {
    return filled(typesetter, "-", '-', "", width);
}

std::unique_ptr<TextLine> set_number(double value, const Style& style, const Typesetter& typesetter,
                                     unsigned width) {
    if (std::isfinite(value)) {
        for (const auto& digits : spellings(std::abs(value), style)) {
            const bool zero = digits.find_first_not_of("0._") == std::string::npos;
            const std::string sign = value < 0 && !zero ? "-" : "";
            const auto rest = digits + style.unit;
            if (auto line = typesetter.set(sign + rest); line->fits()) {
                return style.zero_pad ? filled(typesetter, sign, '0', rest, width)
                                      : std::move(line);
            }
        }
    } else if (auto line = typesetter.set(std::isnan(value) ? "NaN"
                                          : value < 0       ? "-Inf"
                                                            : "Inf");
               line->fits()) {
        return line;
    }
    return set_dashes(typesetter, width);
}

class Number final : public Content {
public:
    Number(Patch patch, std::unique_ptr<Typesetter> typesetter)
        : patch_(std::move(patch)), typesetter_(std::move(typesetter)) {}

    Patch draw(Nanos, const Moment&) const override { return patch_; }
    std::string warning() const override { return typesetter_->warning(); }

private:
    Patch patch_;
    /// It keeps a unit's fallback font open for the next reading.
    std::unique_ptr<Typesetter> typesetter_;
};

}  // namespace

double read_scaled(double value, OptionReader& options) {
    constexpr double largest_scale = 1e30;
    const double scale = options.number("scale", -largest_scale, largest_scale, 1);
    if (scale == 1) {
        return value;
    }
    const std::string digits = fmt::format("{:.15g}", value * scale);
    double scaled = value * scale;
    std::from_chars(digits.data(), digits.data() + digits.size(), scaled);
    return scaled;
}

std::unique_ptr<Content> make_content(const NumberRequest& request, const Canvas& canvas,
                                      OptionReader& options) {
    const auto decimals = static_cast<int>(options.integer("decimals", 0, max_decimals, -1));
    const Style style{.decimals = decimals < 0 ? std::nullopt : std::optional{decimals},
                      .zero_pad = options.flag("zero-pad"),
                      .hex = options.flag("hex"),
                      .unit = options.text("unit", max_unit_bytes, ""),
                      .low_mark = decimals > 0 && canvas.surface.kind == Kind::segment};
    if (style.hex && decimals > 0) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "a hex number has no decimals; leave out \"hex\" or \"decimals\"");
    }
    auto typesetter = make_typesetter(canvas, Purpose::number, options);
    const double value = read_scaled(request.value, options);
    const unsigned width = canvas.surface.width;
    const bool has_value = !options.flag("no-value");
    if (!has_value && canvas.surface.gauge_bars != 0) {
        // There a dash would be a bar.
        return make_still({Frame(width)});
    }
    const auto line =
        has_value ? set_number(value, style, *typesetter, width) : set_dashes(*typesetter, width);
    return std::make_unique<Number>(line->at_rest(true), std::move(typesetter));
}

}  // namespace aipled
