#include "draw/paint.h"

#include <schemegen/scheme.h>

#include "base/words.h"

/* The colour keywords of SVG 1.1, by whether black or white text shows better on them. */
static const char light_paints[] =
    "aliceblue antiquewhite aqua aquamarine azure beige bisque blanchedalmond burlywood cadetblue "
    "chartreuse coral cornflowerblue cornsilk cyan darkgoldenrod darkgray darkgrey darkkhaki "
    "darkorange darksalmon darkseagreen darkturquoise deepskyblue dodgerblue floralwhite gainsboro "
    "ghostwhite gold goldenrod greenyellow honeydew hotpink ivory khaki lavender lavenderblush "
    "lawngreen lemonchiffon lightblue lightcoral lightcyan lightgoldenrodyellow lightgray "
    "lightgreen lightgrey lightpink lightsalmon lightseagreen lightskyblue lightsteelblue "
    "lightyellow lime limegreen linen mediumaquamarine mediumseagreen mediumspringgreen "
    "mediumturquoise mintcream mistyrose moccasin navajowhite oldlace orange orchid palegoldenrod "
    "palegreen paleturquoise palevioletred papayawhip peachpuff peru pink plum powderblue "
    "rosybrown salmon sandybrown seashell silver skyblue snow springgreen tan thistle tomato "
    "turquoise violet wheat white whitesmoke yellow yellowgreen ";
static const char dark_paints[] =
    "black blue blueviolet brown chocolate crimson darkblue darkcyan darkgreen darkmagenta "
    "darkolivegreen darkorchid darkred darkslateblue darkslategray darkslategrey darkviolet "
    "deeppink dimgray dimgrey firebrick forestgreen fuchsia gray green grey indianred indigo "
    "lightslategray lightslategrey magenta maroon mediumblue mediumorchid mediumpurple "
    "mediumslateblue mediumvioletred midnightblue navy olive olivedrab orangered purple red "
    "royalblue saddlebrown seagreen sienna slateblue slategray slategrey steelblue teal ";

static const char *find_paint(const char *paints, const char *name)
{
    for (; *paints; paints += strcspn(paints, " ") + 1)
        if (sg_is_word(paints, strcspn(paints, " "), name))
            return paints;
    return NULL;
}

bool sg_names_paint(const char *name)
{
    return find_paint(light_paints, name) || find_paint(dark_paints, name);
}

void sg_put_paint(sg_buffer *dot, const sg_scheme *scheme, int color)
{
    const int stock_paints = 12;
    const char *name = scheme->colors[color].name;
    const char *dark = find_paint(dark_paints, name);
    const char *paint = dark ? dark : find_paint(light_paints, name);
    if (paint)
        sg_put_format(dot, "fillcolor=\"/svg/%.*s\" fontcolor=%s", (int)strcspn(paint, " "), paint,
                      dark ? "white" : "black");
    else
        sg_put_format(dot, "fillcolor=\"/set312/%d\"", color % stock_paints + 1);
}
