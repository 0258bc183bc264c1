//! Settings, which change without a restart.

use serde::Deserialize;
use serde_json::Value;

use crate::engine::Limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Pictures {
    Svg,
    Text,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub limits: Limits,
    pub pictures: Pictures,
    pub inlay_hints: bool,
    pub status_notifications: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            limits: Limits::DEFAULT,
            pictures: Pictures::Text,
            inlay_hints: true,
            status_notifications: false,
        }
    }
}

impl Settings {
    pub fn set(&mut self, name: &str, value: &Value) -> Result<(), Box<dyn std::error::Error>> {
        match name {
            "timeout" => self.limits.time = Limits::time_from(f64::deserialize(value)?)?,
            "memory" => self.limits.megabytes = std::num::NonZeroU64::deserialize(value)?.get(),
            "jobs" => self.limits.jobs = usize::deserialize(value)?,
            "pictures" => self.pictures = Pictures::deserialize(value)?,
            "inlayHints" => self.inlay_hints = bool::deserialize(value)?,
            "statusNotifications" => self.status_notifications = bool::deserialize(value)?,
            // The section also holds the settings of the editor's own plugin.
            _ => {}
        }
        Ok(())
    }
}
