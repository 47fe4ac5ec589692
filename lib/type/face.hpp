#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace aipled {

struct Glyph {
    /// From the pen, and from the layer's top row.
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
    /// Row by row, in linear duty.
    std::vector<std::uint8_t> pixels;
};

/// A font at the size for one layer's height.
class Face {
public:
    virtual ~Face() = default;

    virtual bool has(char32_t character) const = 0;
    /// These two take a character that the face has.
    virtual int advance(char32_t character) const = 0;
    virtual Glyph glyph(char32_t character) const = 0;
    /// The blank columns that end each advance, which the end of a line can do without.
    virtual int gap() const = 0;
};

/// The built-in font, widest first. Each face has every result of `plain_form`.
std::vector<std::unique_ptr<Face>> builtin_faces(unsigned height, bool grey = false,
                                                 bool for_numbers = false);

}  // namespace aipled
