#include <algorithm>
#include <unordered_map>
#include <vector>

#include "type/characters.hpp"
#include "type/direction.hpp"
#include "type/fonts.hpp"
#include "type/typesetter.hpp"

namespace aipled {
namespace {

/// A glyph that stands for a character, or for part of one.
struct Piece {
    const Face* face = nullptr;
    char32_t character = 0;
    int advance = 0;
};

struct Letter {
    const Face* face = nullptr;
    char32_t character = 0;
    int x = 0;
};

/// Glyphs are fetched as they come into view, so a long text costs no bitmap of its length.
struct Letters {
    std::vector<Letter> letters;
    int pen = 0;

    void add(const Piece& piece) {
        // Marks take no room, so nothing else bounds how many glyphs one view holds.
        constexpr std::size_t max_stacked = 4;
        if (piece.advance != 0 || letters.size() < max_stacked ||
            letters[letters.size() - max_stacked].x != pen) {
            letters.push_back({piece.face, piece.character, pen});
            pen += piece.advance;
        }
    }
    int length() const { return letters.empty() ? 0 : pen - letters.back().face->gap(); }
};

class MatrixLine final : public TextLine {
public:
    MatrixLine(const Surface& surface, Letters run, Align align, bool right_to_left)
        : width_(static_cast<int>(surface.width)),
          height_(static_cast<int>(surface.height)),
          run_(std::move(run)),
          align_(align),
          right_to_left_(right_to_left) {}

    bool fits() const override { return length() <= width_; }
    int length() const override { return run_.length(); }

    Patch at_rest(bool colons_lit) const override {
        Patch patch{Frame(width_ * height_)};
        if (!fits()) {
            paint(patch.frame, 0, colons_lit);
            return patch;
        }
        const int spare = width_ - length();
        paint_from_left(patch.frame,
                        align_ == Align::left    ? 0
                        : align_ == Align::right ? spare
                                                 : spare / 2,
                        colons_lit);
        return patch;
    }

    void paint(Frame& frame, int x, bool colons_lit) const override {
        paint_from_left(frame, right_to_left_ ? width_ - x - length() : x, colons_lit);
    }

private:
    void paint_from_left(Frame& frame, int x, bool colons_lit) const {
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
                const Glyph glyph = letter->face->glyph(letter->character);
                stamp(frame, glyph, x + pen_for(letter, glyph));
            }
        }
    }

    /// A TrueType font may draw a vowel of Hebrew or Arabic from the left edge of its letter.
    int pen_for(std::vector<Letter>::const_iterator letter, const Glyph& glyph) const {
        const int pen = letter->x;
        if (letter->character >= U'\u0590' && letter->character < U'\u0700' &&
            glyph.left + glyph.width > 0 && is_mark(letter->character)) {
            while (letter != run_.letters.begin() && letter->x == pen) {
                --letter;
            }
        }
        return letter->x;
    }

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
    bool right_to_left_;
};

bool has_all(const Face* face, std::u32string_view characters) {
    return face != nullptr && std::all_of(characters.begin(), characters.end(),
                                          [&](char32_t one) { return face->has(one); });
}

class MatrixTypesetter final : public Typesetter {
public:
    MatrixTypesetter(const Surface& surface, Purpose purpose, std::optional<Align> align,
                     std::shared_ptr<Fonts> fonts, const std::string& font)
        : surface_(surface),
          purpose_(purpose),
          align_(align),
          fonts_(std::move(fonts)),
          chosen_(fonts_->choose(font, surface_.height, surface_.levels > 2)),
          builtin_(
              builtin_faces(surface_.height, surface_.levels > 2, purpose == Purpose::number)) {}

    std::string warning() const override {
        return chosen_.warning.empty() ? fallback_.warning : chosen_.warning;
    }

    std::unique_ptr<TextLine> set(std::string_view utf8) const override {
        // A number's sign stays on its left, whatever the script of its unit.
        const auto [text, right_to_left] = in_visual_order(utf8, purpose_ != Purpose::number);
        const auto width = static_cast<int>(surface_.width);
        auto run = lay(text, chosen_.face.get(), *builtin_.front());
        if (!chosen_.face) {
            if (has_fallback_letter(run)) {
                // Words read badly in two fonts.
                run = lay(text, fallback_.face.get(), *builtin_.front());
            }
            // Every character but a lone accent takes a column, so a longer text fits in no face.
            if (run.length() > width && std::ssize(run.letters) <= width) {
                if (auto narrower = narrowed(text, width)) {
                    run = std::move(*narrower);
                }
            }
        }
        const auto usual = purpose_ == Purpose::time                      ? Align::center
                           : purpose_ == Purpose::number || right_to_left ? Align::right
                                                                          : Align::left;
        return std::make_unique<MatrixLine>(surface_, std::move(run), align_.value_or(usual),
                                            right_to_left);
    }

private:
    bool has_fallback_letter(const Letters& run) const {
        return std::any_of(run.letters.begin(), run.letters.end(), [&](const Letter& letter) {
            return letter.face == fallback_.face.get() && is_letter(letter.character);
        });
    }

    std::optional<Letters> narrowed(std::u32string_view text, int width) const {
        for (const auto& face : builtin_) {
            if (auto run = lay(text, nullptr, *face); run.length() <= width) {
                return run;
            }
        }
        return std::nullopt;
    }

    Letters lay(std::u32string_view text, const Face* first, const Face& builtin) const {
        std::unordered_map<char32_t, std::vector<Piece>> known;
        Letters run;
        run.letters.reserve(text.size());
        for (const char32_t character : text) {
            const auto [entry, is_new] = known.try_emplace(character);
            if (is_new) {
                entry->second = pieces_of(character, first, builtin);
            }
            for (const Piece& piece : entry->second) {
                run.add(piece);
            }
        }
        return run;
    }

    /// The chain of fallbacks.
    std::vector<Piece> pieces_of(char32_t character, const Face* first, const Face& builtin) const {
        std::vector<Piece> pieces;
        const auto take = [&](const Face* face, std::u32string_view characters) {
            if (!has_all(face, characters)) {
                return false;
            }
            for (const char32_t one : characters) {
                pieces.push_back({face, one, face->advance(one)});
            }
            return true;
        };
        const std::u32string itself{character};
        if (take(first, itself) || take(first, unjoined(character))) {
            return pieces;
        }
        const auto plain = plain_form(character);
        const bool has_plain = plain != std::u32string{placeholder};
        if ((has_plain && !plain.empty() && take(first, plain)) ||
            (character != placeholder && take(&builtin, itself))) {
            return pieces;
        }
        // A plain quote or dash says the same, but a letter without its accents does not.
        const bool loses = !has_plain || (plain.empty() && fallback_.face) ||
                           (is_letter(character) && decomposed(character).size() > 1);
        if (loses && character != placeholder && take(fallback_for(character), itself)) {
            return pieces;
        }
        for (const char32_t one : plain) {
            if (!take(first, {&one, 1})) {
                take(&builtin, {&one, 1});
            }
        }
        return pieces;
    }

    const Face* fallback_for(char32_t character) const {
        if (!fallback_.face && Fonts::fallback_may_have(character, surface_.height)) {
            fallback_ = fonts_->fallback(surface_.height);
        }
        return fallback_.face.get();
    }

    Surface surface_;
    Purpose purpose_;
    std::optional<Align> align_;
    std::shared_ptr<Fonts> fonts_;
    Fonts::Choice chosen_;
    std::vector<std::unique_ptr<Face>> builtin_;
    /// Opened by the first character that needs it.
    mutable Fonts::Choice fallback_;
};

}  // namespace

std::unique_ptr<Typesetter> make_matrix_typesetter(const Surface& surface, Purpose purpose,
                                                   std::optional<Align> align,
                                                   std::shared_ptr<Fonts> fonts,
                                                   const std::string& font) {
    return std::make_unique<MatrixTypesetter>(surface, purpose, align, std::move(fonts), font);
}

}  // namespace aipled
