"""A plain FNO and U-Net in one or two dimensions, as people write them. Neither is told dx or dt."""

import torch
from torch import Tensor, nn


def convolution(dimensions: int, inputs: int, outputs: int, size: int = 1, periodic: bool = True) -> nn.Module:
    kind = nn.Conv1d if dimensions == 1 else nn.Conv2d
    return kind(inputs, outputs, size, padding=size // 2, padding_mode="circular" if periodic else "zeros")


class SpectralConvolution(nn.Module):
    """Multiplies each of the lowest modes by a matrix of its own."""

    def __init__(self, dimensions: int, width: int, modes: int) -> None:
        super().__init__()
        self.modes = modes
        kept = (modes,) if dimensions == 1 else (2 * modes, modes)
        self.weights = nn.Parameter(torch.randn(*kept, width, width, dtype=torch.cfloat) / width)

    def forward(self, fields: Tensor) -> Tensor:
        shape, modes = fields.shape[2:], self.modes
        spectra = torch.fft.rfftn(fields, s=shape)[..., :modes]
        if len(shape) == 2:
            spectra = torch.cat([spectra[:, :, :modes], spectra[:, :, -modes:]], dim=2)
        spectra = (spectra.movedim((0, 1), (-2, -1)).contiguous() @ self.weights).movedim((-2, -1), (0, 1))
        if len(shape) == 2:
            gap = spectra.new_zeros(*spectra.shape[:2], shape[0] - 2 * modes, modes)
            spectra = torch.cat([spectra[:, :, :modes], gap, spectra[:, :, modes:]], dim=2)
        result: Tensor = torch.fft.irfftn(spectra, s=shape)
        return result


class Fno(nn.Module):
    """Li et al. (2021), with the coordinates as further inputs."""

    def __init__(self, shape: tuple[int, ...], inputs: int, outputs: int, width: int, modes: int) -> None:
        super().__init__()
        dimensions = len(shape)
        self.coordinates = torch.stack(torch.meshgrid(*(torch.arange(n) / n for n in shape), indexing="ij"))
        self.lift = convolution(dimensions, inputs + dimensions, width)
        self.spectral = nn.ModuleList(SpectralConvolution(dimensions, width, modes) for _ in range(4))
        self.pointwise = nn.ModuleList(convolution(dimensions, width, width) for _ in range(4))
        self.project = nn.Sequential(
            convolution(dimensions, width, 2 * width), nn.GELU(), convolution(dimensions, 2 * width, outputs)
        )

    def forward(self, fields: Tensor) -> Tensor:
        hidden = self.lift(torch.cat([fields, self.coordinates.expand(len(fields), *self.coordinates.shape)], 1))
        for spectral, pointwise in zip(self.spectral, self.pointwise, strict=True):
            hidden = nn.functional.gelu(spectral(hidden) + pointwise(hidden))
        result: Tensor = self.project(hidden)
        return result


class UNet(nn.Module):
    """Three levels of two convolutions each, joined by pooling and by skips."""

    def __init__(self, dimensions: int, inputs: int, outputs: int, width: int, periodic: bool) -> None:
        super().__init__()

        def block(before: int, after: int) -> nn.Module:
            first, second = (convolution(dimensions, own, after, 3, periodic) for own in (before, after))
            return nn.Sequential(first, nn.GELU(), second, nn.GELU())

        self.down = nn.ModuleList([block(inputs, width), block(width, 2 * width), block(2 * width, 2 * width)])
        self.up = nn.ModuleList([block(4 * width, width), block(2 * width, width)])
        self.pool = (nn.AvgPool1d if dimensions == 1 else nn.AvgPool2d)(2)
        self.project = convolution(dimensions, width, outputs)

    def forward(self, fields: Tensor) -> Tensor:
        skips = [self.down[0](fields)]
        for block in self.down[1:]:
            skips.append(block(self.pool(skips[-1])))
        hidden = skips.pop()
        for block in self.up:
            hidden = block(torch.cat([nn.functional.interpolate(hidden, scale_factor=2.0), skips.pop()], 1))
        result: Tensor = self.project(hidden)
        return result
