#include <algorithm>
#include <span>

#include "type/characters.hpp"
#include "type/fonts.hpp"
#include "type/typesetter.hpp"

namespace aipled {
namespace {

struct Letter {
    const Face* face = nullptr;
    char32_t character = 0;
    int x = 0;
};

/// Glyphs are fetched as they come into view, so a long text costs no bitmap of its length.
struct Letters {
    std::vector<Letter> letters;
    int pen = 0;

    void add(const Face& face, char32_t character) {
        letters.push_back({&face, character, pen});
        pen += face.advance(character);
    }
    int length() const { return letters.empty() ? 0 : pen - letters.back().face->gap(); }
};

class MatrixLine final : public TextLine {
public:
    MatrixLine(const Surface& surface, Letters run, Align align)
        : width_(static_cast<int>(surface.width)),
          height_(static_cast<int>(surface.height)),
          run_(std::move(run)),
          align_(align) {}

    bool fits() const override { return length() <= width_; }
    int length() const override { return run_.length(); }

    Patch at_rest(bool colons_lit) const override {
        const int spare = std::max(width_ - length(), 0);
        Patch patch{Frame(width_ * height_)};
        paint(patch.frame,
              align_ == Align::left    ? 0
              : align_ == Align::right ? spare
                                       : spare / 2,
              colons_lit);
        return patch;
    }

    void paint(Frame& frame, int x, bool colons_lit) const override {
        // A glyph may reach beyond its advance, as italics and accents do.
        const int overhang = height_;
        const auto& letters = run_.letters;
        auto letter = std::partition_point(letters.begin(), letters.end(),
                                           [&](const Letter& l) { return x + l.x < -overhang; });
        if (letter != letters.begin()) {
            --letter;
        }
        for (; letter != letters.end() && x + letter->x < width_ + overhang; ++letter) {
            if (colons_lit || letter->character != U':') {
                stamp(frame, letter->face->glyph(letter->character), x + letter->x);
            }
        }
    }

private:
    void stamp(Frame& frame, const Glyph& glyph, int pen) const {
        const int left = pen + glyph.left;
        for (int y = std::max(glyph.top, 0); y < std::min(glyph.top + glyph.height, height_); ++y) {
            for (int x = std::max(left, 0); x < std::min(left + glyph.width, width_); ++x) {
                auto& pixel = frame[y * width_ + x];
                pixel = std::max(pixel, glyph.pixels[(y - glyph.top) * glyph.width + x - left]);
            }
        }
    }

    int width_;
    int height_;
    Letters run_;
    Align align_;
};

class MatrixTypesetter final : public Typesetter {
public:
    MatrixTypesetter(const Surface& surface, const Fonts& fonts, const std::string& font,
                     Align align)
        : surface_(surface),
          chosen_(fonts.face(font, surface_.height, surface_.levels > 2)),
          builtin_(builtin_faces(surface_.height)),
          align_(align) {}

    std::unique_ptr<TextLine> set(std::string_view utf8) const override {
        const auto text = decode_text(utf8);
        const auto width = static_cast<int>(surface_.width);
        auto run = lay(text, *builtin_.front());
        // Every character but a lone accent takes a column, so a longer text fits in no face.
        if (!chosen_ && run.length() > width && std::ssize(run.letters) <= width) {
            for (const auto& face : std::span{builtin_}.subspan(1)) {
                if (auto narrower = lay(text, *face); narrower.length() <= width) {
                    run = std::move(narrower);
                    break;
                }
            }
        }
        return std::make_unique<MatrixLine>(surface_, std::move(run), align_);
    }

private:
    Letters lay(std::u32string_view text, const Face& builtin) const {
        // Marks take no room, so nothing else bounds how many glyphs one view holds.
        constexpr std::size_t max_stacked = 4;
        Letters run;
        for (const char32_t character : text) {
            if (chosen_ && chosen_->has(character)) {
                const auto count = run.letters.size();
                if (count < max_stacked || run.letters[count - max_stacked].x != run.pen ||
                    chosen_->advance(character) != 0) {
                    run.add(*chosen_, character);
                }
                continue;
            }
            for (const char32_t plain : plain_form(character)) {
                run.add(chosen_ && chosen_->has(plain) ? *chosen_ : builtin, plain);
            }
        }
        return run;
    }

    Surface surface_;
    std::unique_ptr<Face> chosen_;
    std::vector<std::unique_ptr<Face>> builtin_;
    Align align_;
};

}  // namespace

std::unique_ptr<Typesetter> make_matrix_typesetter(const Surface& surface, const Fonts& fonts,
                                                   const std::string& font, Align align) {
    return std::make_unique<MatrixTypesetter>(surface, fonts, font, align);
}

}  // namespace aipled
