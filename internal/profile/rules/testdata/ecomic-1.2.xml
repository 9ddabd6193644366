<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:x="http://www.w3.org/1999/xlink" PROFILE="METS ECO-MiC 1.2" OBJID="METS_IT-ZZ0001_PRV01">
  <metsHdr CREATEDATE="2025-01-02T03:04:05">
    <agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Officina di prova</name></agent>
    <agent ROLE="IPOWNER" TYPE="ORGANIZATION"><name>Comune di Prova</name></agent>
    <agent ROLE="CUSTODIAN" TYPE="ORGANIZATION"><name>Biblioteca di Prova</name></agent>
  </metsHdr>
  <dmdSec ID="about" STATUS="complete"><mdWrap MDTYPE="MODS"><xmlData><mods xmlns="http://www.loc.gov/mods/v3">
      <identifier type="logicalId">PRV01</identifier>
      <identifier type="conservativeId">IT-ZZ0001</identifier>
      <identifier type="conservativeIdAuthority">ISIL</identifier>
      <identifier type="relationId">representation</identifier>
      <identifier type="managementId">17</identifier>
      <identifier type="dossierId">completa</identifier>
      <recordInfo><recordContentSource>SBN-BIB-001</recordContentSource></recordInfo>
      <typeOfResource>text</typeOfResource>
      <titleInfo><title>Libro di prova</title></titleInfo>
      <originInfo><dateCreated>1580</dateCreated></originInfo>
      <physicalDescription><extent>1 carta</extent></physicalDescription>
      <location><physicalLocation>Prova</physicalLocation></location>
  </mods></xmlData></mdWrap></dmdSec>
  <dmdSec ID="part" STATUS="constituent_referenced"><mdWrap MDTYPE="MODS"><xmlData><mods xmlns="http://www.loc.gov/mods/v3">
      <identifier type="logicalId">PRV02</identifier>
      <identifier type="conservativeId">IT-ZZ0001</identifier>
      <identifier type="conservativeIdAuthority">ISIL</identifier>
      <identifier type="relationId">representation</identifier>
      <identifier type="managementId">17</identifier>
      <identifier type="dossierId">completa</identifier>
      <recordInfo><recordContentSource>SBN-BIB-001</recordContentSource></recordInfo>
  </mods></xmlData></mdWrap></dmdSec>
  <amdSec>
    <techMD ID="image"><mdWrap MDTYPE="NISOIMG"><xmlData>
      <mix xmlns="http://www.loc.gov/mix/v20">
        <BasicDigitalObjectInformation>
          <ObjectIdentifier><objectIdentifierType>techmd</objectIdentifierType></ObjectIdentifier>
          <FormatDesignation><formatName>image/tiff</formatName></FormatDesignation>
          <byteOrder>little endian</byteOrder>
          <Compression><compressionScheme>LZW</compressionScheme></Compression>
        </BasicDigitalObjectInformation>
        <BasicImageInformation><BasicImageCharacteristics>
          <imageWidth>80</imageWidth><imageHeight>60</imageHeight>
          <PhotometricInterpretation><ColorProfile><IccProfile><iccProfileName>Prova RGB</iccProfileName></IccProfile></ColorProfile></PhotometricInterpretation>
        </BasicImageCharacteristics></BasicImageInformation>
        <ImageCaptureMetadata>
          <SourceInformation><sourceType>carta</sourceType></SourceInformation>
          <GeneralCaptureInformation><dateTimeCreated>2024-05-06T07:08:09</dateTimeCreated><imageProducer>Officina di prova</imageProducer></GeneralCaptureInformation>
          <ScannerCapture><scannerManufacturer>Prova</scannerManufacturer><ScannerModel><scannerModelName>P1</scannerModelName></ScannerModel></ScannerCapture>
        </ImageCaptureMetadata>
        <ImageAssessmentMetadata>
          <SpatialMetrics>
            <samplingFrequencyUnit>in.</samplingFrequencyUnit>
            <xSamplingFrequency><numerator>300</numerator><denominator>1</denominator></xSamplingFrequency>
            <ySamplingFrequency><numerator>300</numerator><denominator>1</denominator></ySamplingFrequency>
          </SpatialMetrics>
          <ImageColorEncoding><BitsPerSample><bitsPerSampleValue>8</bitsPerSampleValue></BitsPerSample><samplesPerPixel>3</samplesPerPixel></ImageColorEncoding>
        </ImageAssessmentMetadata>
      </mix>
    </xmlData></mdWrap></techMD>
    <techMD ID="picture" ADMID="sound" CREATED="2024-05-06T07:08:09"><mdWrap MDTYPE="OTHER" OTHERMDTYPE="videoMD"><xmlData>
      <VIDEOMD xmlns="http://www.loc.gov/videoMD/" ANALOGDIGITALFLAG="FileDigital">
        <fileData>
          <bitsPerSample>8</bitsPerSample><color>Color</color>
          <compression><codecName>DV</codecName><codecQuality>lossy</codecQuality></compression>
          <frame><pixelsHorizontal>720</pixelsHorizontal><pixelsVertical>576</pixelsVertical></frame><frameRate>25</frameRate>
          <format><name>AVI</name></format><signalFormat>PAL</signalFormat><sound>Yes</sound>
        </fileData>
        <videoInfo><aspectRatio>4:3</aspectRatio><duration>00:01:00.000</duration></videoInfo>
      </VIDEOMD>
    </xmlData></mdWrap></techMD>
    <techMD ID="sound" ADMID="picture" CREATED="2024-05-06T07:08:09"><mdWrap MDTYPE="OTHER" OTHERMDTYPE="audioMD"><xmlData>
      <AUDIOMD xmlns="http://www.loc.gov/audioMD/" ANALOGDIGITALFLAG="FileDigital">
        <fileData>
          <audioDataEncoding>PCM</audioDataEncoding><bitsPerSample>16</bitsPerSample><dataRate>1536</dataRate><dataRateMode>Fixed</dataRateMode>
          <formatName>AVI</formatName><formatNote>PCM</formatNote><formatVersion>1.0</formatVersion><samplingFrequency>48</samplingFrequency>
        </fileData>
        <audioInfo><duration>00:01:00.000</duration><numChannels>2</numChannels><soundField>stereo</soundField></audioInfo>
      </AUDIOMD>
    </xmlData></mdWrap></techMD>
    <techMD ID="text" CREATED="2024-05-06T07:08:09"><mdWrap MDTYPE="TEXTMD"><xmlData>
      <textMD xmlns="info:lc/xmlns/textMD-v3">
        <encoding><encoding_software>Lettore di prova</encoding_software></encoding>
        <character_info><charset>UTF-8</charset><byte_order>little</byte_order><byte_size>8</byte_size><linebreak>LF</linebreak></character_info>
        <markup_language>ALTO</markup_language>
      </textMD>
    </xmlData></mdWrap></techMD>
    <rightsMD ID="holders"><mdWrap MDTYPE="METSRIGHTS"><xmlData>
      <RightsDeclarationMD xmlns="http://cosimo.stanford.edu/sdr/metsrights/">
        <RightsHolder RIGHTSHOLDERID="IT-ZZ0001">
          <RightsHolderName>Biblioteca di Prova</RightsHolderName>
          <RightsHolderContact>
            <RightsHolderContactAddress>Via di Prova 1</RightsHolderContactAddress>
            <RightsHolderContactEmail>prova@example.org</RightsHolderContactEmail>
          </RightsHolderContact>
        </RightsHolder>
        <Context CONTEXTCLASS="OTHER" OTHERCONTEXTTYPE="Standard-IPAC" CONTEXTID="IPAC-PDP-001"><UserName>Standard-IPAC</UserName></Context>
      </RightsDeclarationMD>
    </xmlData></mdWrap></rightsMD>
    <rightsMD ID="DCTrights"><mdWrap MDTYPE="DC"><xmlData xmlns:dct="http://purl.org/dc/terms/">
      <dct:license>https://example.org/licence</dct:license>
      <dct:rights>https://example.org/statement</dct:rights>
    </xmlData></mdWrap></rightsMD>
    <sourceMD ID="source"><mdWrap MDTYPE="MODS"><xmlData><mods xmlns="http://www.loc.gov/mods/v3"><note>microfilm</note></mods></xmlData></mdWrap></sourceMD>
  </amdSec>
  <fileSec><fileGrp USE="INTERNAL">
    <fileGrp USE="IMAGE"><fileGrp USE="ARCHIVE">
      <file ID="page" ADMID="image" MIMETYPE="image/tiff" SIZE="900" CHECKSUMTYPE="MD5" CHECKSUM="00112233445566778899aabbccddeeff"><FLocat LOCTYPE="URL" x:href="./TIFF/1.tif"/></file>
    </fileGrp></fileGrp>
    <fileGrp USE="VIDEO"><fileGrp USE="HIGH">
      <file ID="film" ADMID="picture sound" MIMETYPE="video/x-msvideo" SIZE="900" CHECKSUMTYPE="MD5" CHECKSUM="00112233445566778899aabbccddeeff"><FLocat LOCTYPE="URL" x:href="./AVI/1.avi"/></file>
    </fileGrp></fileGrp>
    <fileGrp USE="OCR"><fileGrp USE="SERVICE">
      <file ID="words" ADMID="text" MIMETYPE="text/xml" SIZE="900" CHECKSUMTYPE="MD5" CHECKSUM="00112233445566778899aabbccddeeff"><FLocat LOCTYPE="URL" x:href="./OCR/1.xml"/></file>
    </fileGrp></fileGrp>
  </fileGrp></fileSec>
  <structMap TYPE="PHYSICAL"><div TYPE="FOLDER" DMDID="about">
    <div TYPE="FILE" ID="DO_IT-ZZ0001_PRV01_00001" ORDER="1" LABEL="Carta: 1r"><fptr FILEID="page"/><fptr FILEID="words"/></div>
    <div TYPE="FILE" ID="DO_IT-ZZ0001_PRV01_VIDEO_00001" ORDER="2" LABEL="Filmato" DMDID="part"><fptr FILEID="film"/></div>
  </div></structMap>
  <structMap TYPE="LOGICAL"><div TYPE="FOLDER">
    <div TYPE="FOLDER" LABEL="Parte prima">
      <div TYPE="FILE" ID="DOL_IT-ZZ0001_PRV01_00001" LABEL="Inizio"><fptr><area FILEID="film" BETYPE="TIME" BEGIN="00:00:00" END="00:00:30"/></fptr></div>
    </div>
  </div></structMap>
</mets>
