#include <algorithm>
#include <span>

#include "type/builtin_drawings.hpp"
#include "type/face.hpp"

namespace aipled {
namespace {

constexpr int regular_rows = 7;
constexpr int small_rows = 5;
constexpr int max_scale = 8;

enum class Cut {
    regular,
    narrow,
    /// Small digits, with a colon's dots above and below the gap between them. It is one column
    /// less than narrow, which puts "12:34" on 16.
    tight,
    small,
};

std::string_view find_rows(std::span<const Drawing> drawings, char32_t character) {
    const auto found =
        std::partition_point(drawings.begin(), drawings.end(),
                             [&](const Drawing& d) { return d.character < character; });
    return found != drawings.end() && found->character == character ? found->rows : "";
}

/// A drawing, and where it sits before scaling.
struct Shape {
    std::string_view rows;
    int left = 0;
    int top = 0;
    int gap = 1;

    int width() const { return static_cast<int>(std::min(rows.find(' '), rows.size())); }
    int height() const { return static_cast<int>(rows.size() + 1) / (width() + 1); }
};

class BuiltinFace final : public Face {
public:
    BuiltinFace(Cut cut, int x_scale, int y_scale, int height)
        : cut_(cut),
          x_scale_(x_scale),
          y_scale_(y_scale),
          top_((height - (cut == Cut::small ? small_rows : regular_rows) * y_scale) / 2) {}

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
            const auto row = shape.rows.substr(y / y_scale_ * (shape.width() + 1));
            for (int x = 0; x < scaled.width; ++x) {
                scaled.pixels.push_back(row[x / x_scale_] == '#' ? 255 : 0);
            }
        }
        return scaled;
    }

private:
    Shape shape_of(char32_t character) const {
        if (cut_ == Cut::small) {
            const bool lower = character >= U'a' && character <= U'z';
            return {find_rows(small_drawings, lower ? character - U'a' + U'A' : character)};
        }
        if (cut_ == Cut::tight && character == U':') {
            // Clear of the digits' corners, if there is a row to spare.
            return top_ >= y_scale_ ? Shape{.rows = "## .. .. .. .. .. .. .. ##",
                                            .left = -1,
                                            .top = -1,
                                            .gap = 0}
                                    : Shape{.rows = "## .. .. .. .. .. ##", .left = -1, .gap = 0};
        }
        if (cut_ == Cut::tight && character >= U'0' && character <= U'9') {
            return {.rows = find_rows(small_drawings, character), .top = 1};
        }
        const auto narrow = cut_ == Cut::regular ? "" : find_rows(narrow_drawings, character);
        return {narrow.empty() ? find_rows(regular_drawings, character) : narrow};
    }

    Cut cut_;
    int x_scale_;
    int y_scale_;
    int top_;
};

}  // namespace

std::vector<std::unique_ptr<Face>> builtin_faces(unsigned height) {
    const int rows = static_cast<int>(height);
    std::vector<std::unique_ptr<Face>> faces;
    if (rows < regular_rows) {
        faces.push_back(std::make_unique<BuiltinFace>(Cut::small, 1, 1, rows));
        return faces;
    }
    const int scale = std::clamp(rows / (regular_rows + 1), 1, max_scale);
    for (int x_scale = scale; x_scale >= 1; --x_scale) {
        for (const Cut cut : {Cut::regular, Cut::narrow}) {
            faces.push_back(std::make_unique<BuiltinFace>(cut, x_scale, scale, rows));
        }
    }
    faces.push_back(std::make_unique<BuiltinFace>(Cut::tight, 1, scale, rows));
    return faces;
}

}  // namespace aipled
