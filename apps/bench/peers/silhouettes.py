"""Pictures of shapes whose outlines and corners are known."""
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont
from scipy.ndimage import gaussian_filter

Array = NDArray[np.float64]
Points = NDArray[np.complex128]
FINE = 4  # samples along the side of a pixel
CONDITIONS = ("clean", "black and white", "blurred and noisy")
FONTS = Path("/usr/share/fonts/truetype/dejavu")


def parabola(a: complex, b: complex, c: complex) -> Points:
    t = np.linspace(0, 1, 60)[:-1]
    points: Points = (1 - t)**2 * a + 2 * t * (1 - t) * b + t**2 * c
    return points


def attempt_shape(random: np.random.Generator, size: int) -> tuple[Points, Points]:
    """A turned star whose sides bulge, and of whose vertices a third are rounded off."""
    count = int(random.integers(4, 10))
    angles = (np.arange(count) + random.uniform(-0.25, 0.25, count) + random.random()) / count
    star = size * (0.5 + 0.5j + random.uniform(0.2, 0.42, count) * np.exp(2j * np.pi * angles))
    sides, sharp = np.roll(star, -1) - star, random.random(count) > 1 / 3
    pieces = []
    for k, (vertex, side) in enumerate(zip(star, sides)):
        both = sharp[k] and sharp[(k + 1) % count]
        start = vertex + 0.45 * side * (not sharp[k])
        end = vertex + side * (1 if sharp[(k + 1) % count] else 0.55)
        if not sharp[k]:
            pieces.append(parabola(vertex - 0.45 * sides[k - 1], vertex, start))
        bulge = both * random.choice([0, random.uniform(-0.25, 0.25)])
        pieces.append(parabola(start, (start + end) / 2 + 1j * bulge * side, end))
    return np.concatenate(pieces), star[sharp]


def random_shape(random: np.random.Generator, size: int) -> tuple[Points, Points]:
    """Its corners turn by 30 to 150 degrees, and elsewhere its radius is over 12 pixels."""
    while True:
        outline, corners = attempt_shape(random, size)
        steps = np.roll(outline, -1) - outline
        turns = np.abs(np.angle(steps / np.roll(steps, 1)))
        at_corner = np.isin(outline, corners)
        bends = 2 * turns / (np.abs(steps) + np.abs(np.roll(steps, 1)))
        degrees = np.degrees(turns[at_corner])
        if ((degrees > 30) & (degrees < 150)).all() and bends[~at_corner].max() < 1 / 12:
            return outline, corners


def shrunk(fine: Image.Image) -> Array:
    return np.array(fine.reduce(FINE), float) / 255


def coverage(outline: Points, size: int) -> Array:
    fine = Image.new("L", (FINE * size, FINE * size))
    ImageDraw.Draw(fine).polygon([(FINE * p.real, FINE * (size - p.imag)) for p in outline], 255)
    return shrunk(fine)


def glyph(text: str, font: str, size: int) -> Array:
    fine = Image.new("L", (FINE * size, FINE * size))
    face = ImageFont.truetype(str(FONTS / font), int(0.75 * FINE * size))
    ImageDraw.Draw(fine).text((FINE * size / 2, FINE * size / 2), text, 255, face, "mm")
    return shrunk(fine)


def save(ink: Array, condition: str, path: Path, seed: int = 0) -> Path:
    if condition == "black and white":
        ink = np.round(ink)
    if condition == "blurred and noisy":
        noise = np.random.default_rng(seed).normal(0, 0.06, ink.shape)
        ink = 0.15 + 0.7 * gaussian_filter(ink, 0.8) + noise
    Image.fromarray(np.uint8(np.round(255 - 255 * ink.clip(0, 1)))).save(path)
    return path
