#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "type/patch.hpp"

namespace aipled {

class Fonts;

enum class Align { left, center, right };

/// Decides the default alignment, and what becomes of a dot or colon that has no LED.
enum class Purpose { text, number, time };

/// Characters set for one region. It must not outlive its typesetter.
class TextLine {
public:
    virtual ~TextLine() = default;

    virtual bool fits() const = 0;
    /// Aligned if it fits, else its beginning.
    virtual Patch at_rest(bool colons_lit) const = 0;

    /// In digits or pixels, while it scrolls.
    virtual int length() const = 0;
    /// Adds the scrolling line to a frame of the region. It begins `x` from the left edge or, if it
    /// is read from right to left, from the right edge.
    virtual void paint(Frame& frame, int x, bool colons_lit) const = 0;
};

class Typesetter {
public:
    virtual ~Typesetter() = default;

    virtual std::unique_ptr<TextLine> set(std::string_view utf8) const = 0;
    /// Why the lines so far are not in the font that they should be in; else empty.
    virtual std::string warning() const = 0;
};

/// `font` is the one that the caller asked for in vain, if any.
std::unique_ptr<Typesetter> make_digit_typesetter(const Surface& surface, Purpose purpose,
                                                  std::optional<Align> align,
                                                  const std::string& font);
std::unique_ptr<Typesetter> make_matrix_typesetter(const Surface& surface, Purpose purpose,
                                                   std::optional<Align> align,
                                                   std::shared_ptr<Fonts> fonts,
                                                   const std::string& font);

}  // namespace aipled
