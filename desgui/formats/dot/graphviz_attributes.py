"""The attributes by which Graphviz and dot2tex draw a graph. They say nothing about the automaton."""

_NAMES = """
    _background _draw_ _hdraw_ _hldraw_ _ldraw_ _tdraw_ _tldraw_ arrowhead arrowsize arrowtail bb bgcolor center charset
    class clusterrank color colorscheme comment compound concentrate constraint decorate dir distortion dpi edgetooltip
    esep fillcolor fixedsize fontcolor fontname fontnames fontpath fontsize forcelabels gradientangle group head_lp
    headclip headport height href id image imagescale inputscale key label labelangle labeldistance labelfloat
    labelfontcolor labelfontname labelfontsize labeljust labelloc landscape layer layout lblstyle len lhead lheight lp
    ltail lwidth margin mclimit mindist minlen mode model newrank nodesep nojustify nslimit ordering orientation
    outputorder overlap pack packmode pad page pencolor penwidth peripheries pin pos rank rankdir ranksep ratio rects
    regular resolution root rotate samehead sametail sep shape sides size skew splines style tail_lp tailclip tailport
    texlbl texmode tooltip topath url weight width xdotversion xlp
"""

FOR_SHOW = frozenset(_NAMES.split())
