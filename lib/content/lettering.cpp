#include "content/content.hpp"

#include "text/letter_case.hpp"
#include "type/fonts.hpp"

namespace aipled {

std::unique_ptr<Typesetter> make_typesetter(const Canvas& canvas, Purpose purpose,
                                            OptionReader& options) {
    constexpr std::size_t max_font_name_bytes = 256;
    const auto align = options.choice<Align>("align", {"left", "center", "right"});
    const auto font = lower_case(options.text("font", max_font_name_bytes, canvas.font));
    canvas.fonts->check(font);
    if (canvas.surface.kind == Kind::segment) {
        return make_digit_typesetter(canvas.surface, purpose, align);
    }
    const auto usual = purpose == Purpose::text     ? Align::left
                       : purpose == Purpose::number ? Align::right
                                                    : Align::center;
    return make_matrix_typesetter(canvas.surface, *canvas.fonts, font, align.value_or(usual));
}

}  // namespace aipled
