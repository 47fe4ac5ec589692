#include <algorithm>
#include <string>

#include "type/builtin_drawings.hpp"
#include "type/face.hpp"
#include "type/repertoire.hpp"

namespace aipled {
namespace {

constexpr int regular_rows = 7;
constexpr int small_rows = 5;
constexpr int max_scale = 8;

enum class Cut {
    regular,
    narrow,
    /// Narrow, with a colon that puts "12:34" on 16 columns.
    tight,
    /// Narrow, with the units that put "100%" there. They would not do in words.
    reading,
    small,
};

/// A drawing, and where it sits before scaling.
struct Shape {
    std::string rows;
    int left = 0;
    int top = 0;
    int gap = 1;
    std::uint8_t level = 255;

    int width() const { return static_cast<int>(std::min(rows.find(' '), rows.size())); }
    int height() const { return static_cast<int>(rows.size() + 1) / (width() + 1); }
};

/// It has two columns between the digits, and no blank one on either side. So it is told from them
/// by being dimmer or, where no LED can be, by standing below them.
Shape tight_colon(bool grey) {
    constexpr std::uint8_t dim = 40;
    if (grey) {
        return {.rows = "## .. ##", .left = -1, .top = 2, .gap = 0, .level = dim};
    }
    return {.rows = "##", .left = -1, .top = regular_rows, .gap = 0};
}

class BuiltinFace final : public Face {
public:
    BuiltinFace(Cut cut, int x_scale, int y_scale, int height, bool grey)
        : cut_(cut),
          x_scale_(x_scale),
          y_scale_(y_scale),
          top_((height - (cut == Cut::small ? small_rows : regular_rows) * y_scale) / 2),
          grey_(grey) {}

    bool has(char32_t character) const override { return !shape_of(character).rows.empty(); }
    int gap() const override { return x_scale_; }

    int advance(char32_t character) const override {
        const Shape shape = shape_of(character);
        return (shape.left + shape.width() + shape.gap) * x_scale_;
    }

    Glyph glyph(char32_t character) const override {
        const Shape shape = shape_of(character);
        Glyph scaled{shape.left * x_scale_, top_ + shape.top * y_scale_, shape.width() * x_scale_,
                     shape.height() * y_scale_};
        scaled.pixels.reserve(scaled.width * scaled.height);
        for (int y = 0; y < scaled.height; ++y) {
            const auto row =
                std::string_view{shape.rows}.substr(y / y_scale_ * (shape.width() + 1));
            for (int x = 0; x < scaled.width; ++x) {
                scaled.pixels.push_back(row[x / x_scale_] == '#' ? shape.level : 0);
            }
        }
        return scaled;
    }

private:
    Shape shape_of(char32_t character) const {
        if (cut_ == Cut::small) {
            const bool lower = character >= U'a' && character <= U'z';
            return {std::string{
                find_rows(small_drawings, lower ? character - U'a' + U'A' : character)}};
        }
        if (cut_ == Cut::tight && character == U':') {
            return tight_colon(grey_);
        }
        auto rows = cut_ == Cut::reading ? find_rows(unit_drawings, character) : "";
        if (rows.empty() && cut_ != Cut::regular) {
            rows = find_rows(narrow_drawings, character);
        }
        return {rows.empty() ? regular_rows_of(character) : std::string{rows}};
    }

    Cut cut_;
    int x_scale_;
    int y_scale_;
    int top_;
    bool grey_;
};

}  // namespace

std::vector<std::unique_ptr<Face>> builtin_faces(unsigned height, bool grey, bool for_numbers) {
    const int rows = static_cast<int>(height);
    std::vector<std::unique_ptr<Face>> faces;
    if (rows < regular_rows) {
        faces.push_back(std::make_unique<BuiltinFace>(Cut::small, 1, 1, rows, grey));
        return faces;
    }
    const int scale = std::clamp(rows / (regular_rows + 1), 1, max_scale);
    for (int x_scale = scale; x_scale >= 1; --x_scale) {
        for (const Cut cut : {Cut::regular, Cut::narrow}) {
            faces.push_back(std::make_unique<BuiltinFace>(cut, x_scale, scale, rows, grey));
        }
    }
    faces.push_back(std::make_unique<BuiltinFace>(for_numbers ? Cut::reading : Cut::tight, 1, scale,
                                                  rows, grey));
    return faces;
}

}  // namespace aipled
