//! Where the prompt's lines come from. A running program reads from the same lines, so typed, pasted and piped text act alike.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender};

use mvm::{Dialect, Interrupt, Program, Session};

use super::editor::{Editor, Typed};
use crate::cli::ctrl_c;

enum Device {
    Pipe,
    Editor(Box<Editor>),
    /// A terminal that cannot be edited on. Another thread reads it, so that Ctrl-C can end a wait.
    Plain(Receiver<io::Result<Typed>>),
}

pub struct Console {
    device: Device,
    dialect: Dialect,
    /// Held only at a terminal, since a run that can be interrupted is a little slower.
    interrupt: Option<Interrupt>,
    /// What has been entered and not yet used: the rest of a paste, or of a line that a program has read from.
    unread: VecDeque<u8>,
}

impl Console {
    pub fn open(dialect: Dialect, session: &Session) -> Self {
        let mut console = Self { device: Device::Pipe, dialect, interrupt: None, unread: VecDeque::new() };
        if io::stdin().is_terminal() {
            let (interrupt, (sender, receiver)) = (session.interrupt(), mpsc::channel());
            console.interrupt = Some(interrupt.clone());
            console.device = Editor::open(dialect).map_or_else(
                || {
                    let sender = sender.clone();
                    std::thread::spawn(move || forward_lines(&sender));
                    Device::Plain(receiver)
                },
                |editor| Device::Editor(Box::new(editor)),
            );
            ctrl_c::restore_if_unserved(ctrlc::set_handler(move || {
                interrupt.raise();
                let _ = sender.send(Ok(Typed::Cancel));
            }));
        }
        console
    }

    pub fn is_interactive(&self) -> bool {
        self.interrupt.is_some()
    }

    /// The next line for the session.
    pub fn read_line(&mut self, session: &Session) -> io::Result<Typed> {
        let name = self.dialect.name();
        let prompt = format!("{}> ", if session.is_pending() { ".".repeat(name.len()) } else { name.to_owned() });
        if !session.is_pending() {
            self.end_entry();
        }
        if self.unread.is_empty() {
            if let Device::Editor(editor) = &mut self.device {
                editor.learn_names(session);
            }
            let typed = self.wait(&prompt)?;
            self.interrupt.as_ref().map(Interrupt::take);
            let Typed::Line(text) = typed else { return Ok(typed) };
            self.unread = text.into();
        }
        let mut line = Vec::new();
        self.unread.read_until(b'\n', &mut line)?;
        if let Device::Editor(editor) = &mut self.device {
            editor.add_to_entry(&String::from_utf8_lossy(&line));
        }
        Ok(Typed::Line(line))
    }

    /// Saves the entry in the history, before it runs.
    pub fn end_entry(&mut self) {
        if let Device::Editor(editor) = &mut self.device {
            editor.end_entry();
        }
    }

    /// Drops the rest of a paste, as a terminal does on Ctrl-C.
    pub fn discard(&mut self) {
        self.unread.clear();
        if let Device::Plain(lines) = &self.device {
            while let Ok(Ok(Typed::Line(_))) = lines.try_recv() {}
        }
    }

    fn wait(&mut self, prompt: &str) -> io::Result<Typed> {
        match &mut self.device {
            Device::Pipe => read_standard_input(),
            Device::Editor(editor) => editor.read(prompt),
            Device::Plain(lines) => {
                let _ = io::stderr().write_all(prompt.as_bytes());
                let typed = lines.recv().unwrap_or(Ok(Typed::End));
                if !matches!(typed, Ok(Typed::Line(_))) {
                    let _ = io::stderr().write_all(b"\n");
                }
                typed
            }
        }
    }
}

fn read_standard_input() -> io::Result<Typed> {
    let mut line = Vec::new();
    io::stdin().lock().take(Program::MAX_SOURCE_BYTES as u64 + 1).read_until(b'\n', &mut line)?;
    Ok(if line.is_empty() { Typed::End } else { Typed::Line(line) })
}

/// A terminal can be read again after Ctrl-D, which may have ended only a program's input.
fn forward_lines(sender: &Sender<io::Result<Typed>>) {
    loop {
        let typed = read_standard_input();
        let has_hung_up = typed.is_err() || !io::stdin().is_terminal();
        if sender.send(typed).is_err() || has_hung_up {
            return;
        }
    }
}

/// A running program's input.
impl BufRead for Console {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread.is_empty() {
            match self.wait("? ")? {
                Typed::Line(text) => self.unread = text.into(),
                Typed::End => {}
                Typed::Cancel => {
                    // The run looks at its interrupt before it tries again.
                    self.interrupt.iter().for_each(Interrupt::raise);
                    return Err(io::ErrorKind::Interrupted.into());
                }
            }
        }
        self.unread.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.unread.consume(count);
    }
}

impl Read for Console {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.unread.read(buffer)
    }
}
