#pragma once

#include <iconv.h>

#include <cstdint>
#include <optional>
#include <string>

#include "system/handle.hpp"

namespace aipled {

/// How a font numbers its glyphs.
class FontEncoding {
public:
    /// Unicode.
    FontEncoding() = default;
    /// As X names it, such as "KOI8" and "R". One that is not known is taken for Unicode.
    FontEncoding(const std::string& registry, const std::string& encoding);

    /// Nothing if the encoding has no such character.
    std::optional<std::uint32_t> code_of(char32_t character) const;
    /// Empty if it is known.
    const std::string& unknown_name() const { return unknown_name_; }

private:
    Handle<void, iconv_close> converter_;
    /// Whether the font is the two-byte set of an EUC encoding.
    bool in_rows_and_cells_ = false;
    std::string unknown_name_;
};

}  // namespace aipled
