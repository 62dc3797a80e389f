"""The names that every plant starts with.

They are those of Diego-Mas 2020 (Table 1) and Asensio-Cuesta et al. 2019. Where Botti et al. 2017 list the
same thing in other words, Botti's words stand, because two names for one ability would let a bar slip.
"""

MOVEMENTS = {
    "Neck": ("neck flexion", "neck extension", "neck turning", "neck lateralization"),
    "Shoulders and arms": (
        "shoulder raising",
        "arm abduction",
        "arm flexion",
        "arm extension",
        "elbow flexion",
    ),
    "Hands": ("pinching", "hand flexion", "hand extension", "hand turning", "hand deviation"),
    "Trunk": ("trunk flexion", "trunk extension", "trunk rotation", "trunk lateralization"),
    "Legs": ("leg flexion",),
}
OTHER_REGION = "Other"

# Everyone is taken to have an ability unless a limitation says otherwise.
ABILITIES = {
    "Body": (
        "standing",
        "sitting",
        "walking",
        "climbing",
        "coordinating movements",
        "exerting force while standing",
        "exerting force in movement",
        "driving vehicles",
        "working at height",
        "using personal protective equipment",
        "staying in confined spaces",
    ),
    "Senses": (
        "visual acuity at long distances",
        "visual acuity at short distances",
        "colour vision",
        "hearing",
        "locating the direction of sound",
        "touch and sensitivity perception",
        "smelling and tasting",
    ),
    "Mind and communication": (
        "reasoning",
        "taking complex decisions",
        "responsibility",
        "cooperation",
        "attention",
        "initiative and autonomy",
        "speaking",
        "writing",
        "using keyboard",
        "using mouse",
    ),
}

# Nobody is taken to have a skill until it is ticked.
SKILLS = ("computing capacity",)

# GS-Rot's one risk, then the body regions of the Rodgers rating.
RISKS = (
    "repetitiveness",
    "neck",
    "shoulders",
    "back",
    "arms and elbows",
    "wrists and hands",
    "legs and knees",
    "feet",
)
