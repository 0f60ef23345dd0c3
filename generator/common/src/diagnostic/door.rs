//! How a hint spells an option.

/// The way by which the user came to the tools.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FrontDoor {
    #[default]
    Command,
    Build,
    Macro,
}

impl FrontDoor {
    /// The switch that the commands call `--flag`, in backquotes.
    pub fn switch(self, flag: &str) -> String {
        let name = flag.replace('-', "_");
        match self {
            FrontDoor::Command => format!("`--{flag}`"),
            FrontDoor::Build => format!("`.{name}()`"),
            FrontDoor::Macro => format!("`{name}`"),
        }
    }

    /// The option that the commands call `--flag value`, in backquotes.
    pub fn option(self, flag: &str, value: &str) -> String {
        let name = flag.replace('-', "_");
        match self {
            FrontDoor::Command => format!("`--{flag} {value}`"),
            FrontDoor::Build => format!("`.{name}({value:?})`"),
            FrontDoor::Macro => format!("`{name}({value:?})`"),
        }
    }

    /// Flags that only the command `tool` has, in backquotes.
    pub fn command(self, tool: &str, flags: &str) -> String {
        match self {
            FrontDoor::Command => format!("`{flags}`"),
            FrontDoor::Build | FrontDoor::Macro => format!("`{tool} {flags}`"),
        }
    }
}
